import { DARK, drawingCss, LIGHT } from '../../dist/src/editor/drawing/style.js';
import { svg, svgText } from '../../dist/src/editor/drawing/svg.js';

/** An SVG file in the editor's colours. It has its own background, since a page's theme may differ from the system's. */
export function canvas(title, width, height, nodes) {
  const css = (colours, paper) => `${drawingCss(colours)}.paper { fill: ${paper}; }\n`;
  const root = svg(
    'svg',
    { xmlns: 'http://www.w3.org/2000/svg', class: 'drawing', viewBox: `0 0 ${width} ${height}`, width, height },
    svg('title', {}, title),
    svg('style', {}, `${css(LIGHT, '#ffffff')}@media (prefers-color-scheme: dark) {${css(DARK, '#14161c')}}`),
    svg('rect', { class: 'paper', width, height, rx: 10 }),
    ...nodes,
  );
  return `${svgText(root)}\n`;
}
