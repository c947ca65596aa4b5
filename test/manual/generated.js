import { keyList } from './key-list.js';
import { padPicture } from './pad-picture.js';
import { timingPictures } from './timing-pictures.js';

/** The path and the text of each part of the manual that is made from the product's code. */
export function generatedFiles() {
  return [
    ['docs/keys.md', keyList()],
    ['docs/pictures/pad.svg', padPicture()],
    ...timingPictures().map(([name, text]) => [`docs/pictures/${name}`, text]),
  ];
}
