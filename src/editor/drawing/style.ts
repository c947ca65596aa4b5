// The drawing's colours as plain rules, since many programs that open SVG know no CSS variables.

export const LIGHT = {
  body: '#e9ebf1',
  face: '#ffffff',
  edge: '#c3c8d4',
  name: '#555d70',
  own: '#e6e8ff',
  ownEdge: '#5b5bd6',
  tap: '#2b2a85',
  strip: '#0b7268',
  hold: '#ffffff',
  alarm: '#c62a3c',
  warning: '#a86c00',
};

export const DARK: typeof LIGHT = {
  body: '#282c39',
  face: '#373c4c',
  edge: '#626a81',
  name: '#c0c5d3',
  own: '#3a3c7c',
  ownEdge: '#9b9ef8',
  tap: '#eceeff',
  strip: '#5fd4c4',
  hold: '#06302b',
  alarm: '#ff8a95',
  warning: '#f3cd74',
};

export function drawingCss(colours: typeof LIGHT): string {
  return `
.drawing text { font-family: system-ui, 'Noto Sans', 'DejaVu Sans', sans-serif; fill: ${colours.name}; }
.drawing .body { fill: ${colours.body}; stroke: ${colours.edge}; }
.drawing .face { fill: ${colours.face}; stroke: ${colours.edge}; stroke-linejoin: round; }
.drawing .line { fill: none; stroke: ${colours.edge}; stroke-opacity: 0.7; }
.drawing .tap { fill: ${colours.tap}; }
.drawing .strip { fill: ${colours.strip}; }
.drawing .hold { fill: ${colours.hold}; }
.drawing .chord { fill: ${colours.ownEdge}; }
.drawing .own .face { fill: ${colours.own}; stroke: ${colours.ownEdge}; }
.drawing .own .line { stroke: ${colours.ownEdge}; stroke-opacity: 0.4; }
.drawing .inherited .face { stroke: ${colours.ownEdge}; stroke-dasharray: 4 3; }
.drawing .inherited .tap { font-style: italic; }
.drawing .off .tap { fill: ${colours.name}; text-decoration: line-through; }
.drawing .off .strip { fill: ${colours.name}; }
.drawing .problem .face { stroke: ${colours.alarm}; stroke-width: 1.5; }
.drawing .alarm { fill: ${colours.alarm}; }
.drawing .warning .face { stroke: ${colours.warning}; }
.drawing .warning .alarm { fill: ${colours.warning}; }
.drawing.pad .plain .line { stroke-opacity: 0; }
.drawing .alarm-sign { fill: ${colours.face}; font-weight: bold; }
`;
}
