import { accessSync, constants } from 'node:fs';

/** Asks without opening, which would wake the hardware. A node that is gone is not forbidden. */
export function isForbidden(node: string): boolean {
  try {
    accessSync(node, constants.R_OK);
    return false;
  } catch (error) {
    return ['EACCES', 'EPERM'].includes((error as NodeJS.ErrnoException).code ?? '');
  }
}
