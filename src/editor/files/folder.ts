// The config folder as the editor reads and writes it.
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { DEFAULT_FOLDER, readEntry, readFolder } from '../../config/folder.js';
import type { ConfigEntry } from '../../config/loader.js';
import { Problem } from '../../config/syntax/diagnostics.js';
import { isConfigName } from '../../config/syntax/file-name.js';
import { Refusal, UNFIT } from '../model/protocol.js';

const LONGEST_NAME_BYTES = 255;

export interface Change {
  name: string;
  /** Null for no file. */
  before: Uint8Array | null;
  after: Uint8Array | null;
  /** What a deleted symlink pointed to, so that undo brings the link back. */
  link?: string;
}

export class Folder {
  /** `fallsBack`: until the folder exists, the built-in default applies. */
  constructor(
    readonly path: string,
    private readonly fallsBack: boolean,
  ) {}

  /** Throws a Problem if the folder is there but cannot be read. */
  entries(): ConfigEntry[] {
    if (fs.existsSync(this.path)) return readFolder(this.path);
    return this.fallsBack
      ? readFolder(DEFAULT_FOLDER).map((entry) => ({ ...entry, path: this.pathOf(entry.name) }))
      : [];
  }

  /** The only way from a name in a request to a path. */
  pathOf(name: string): string {
    if (
      name !== basename(name) ||
      name.includes('\0') ||
      !isConfigName(name) ||
      Buffer.byteLength(name) > LONGEST_NAME_BYTES
    )
      throw new Refusal(400, 'Only a .toml file in the config folder itself can be edited.');
    return join(this.path, name);
  }

  read(name: string): Uint8Array | null {
    const path = this.pathOf(name);
    const source = this.fallsBack && !fs.existsSync(this.path) ? join(DEFAULT_FOLDER, name) : path;
    if (fs.lstatSync(source, { throwIfNoEntry: false }) === undefined) return null;
    const { content } = readEntry(source);
    if (content instanceof Problem) throw new Refusal(UNFIT, `${name}: ${content.message}.`);
    return content;
  }

  /** Fills in `link` if it deletes one. */
  write(change: Change): void {
    const path = this.pathOf(change.name);
    try {
      this.create();
      if (change.after === null) {
        if (fs.lstatSync(path).isSymbolicLink()) change.link = fs.readlinkSync(path);
        fs.unlinkSync(path);
      } else if (change.before !== null) replace(fs.realpathSync(path), change.after);
      else if (change.link !== undefined) fs.symlinkSync(change.link, path);
      else fs.writeFileSync(path, change.after, { flag: 'wx' });
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === undefined) throw error;
      const cure = code === 'ENOSPC' ? 'The disk is full.' : `Check the owner and permissions of ${path}.`;
      throw new Refusal(UNFIT, `${change.name} cannot be written (${code}), and is as it was. ${cure}`);
    }
  }

  /** The default's files come along, or the first edit would stop a pad from being a mouse. */
  private create(): void {
    if (fs.existsSync(this.path)) return;
    const entries = this.entries();
    fs.mkdirSync(this.path, { recursive: true });
    for (const { path, content } of entries) fs.writeFileSync(path, content as Uint8Array);
  }
}

/** By a rename, so that the daemon never reads half a file. */
function replace(path: string, bytes: Uint8Array): void {
  fs.accessSync(path, fs.constants.W_OK);
  const { mode, uid, gid, nlink } = fs.statSync(path);
  // A rename would part it from its other names.
  if (nlink > 1) return fs.writeFileSync(path, bytes);
  const temporary = join(dirname(path), `.remaki-${randomBytes(6).toString('hex')}`);
  const fd = fs.openSync(temporary, 'wx', 0o600);
  try {
    fs.writeFileSync(fd, bytes);
    const made = fs.fstatSync(fd);
    if (made.uid !== uid || made.gid !== gid) fs.fchownSync(fd, uid, gid);
    fs.fchmodSync(fd, mode);
    fs.fsyncSync(fd);
    fs.renameSync(temporary, path);
  } finally {
    fs.closeSync(fd);
    fs.rmSync(temporary, { force: true });
  }
}
