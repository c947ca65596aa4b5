import type { Catalog } from '../../config/catalog.js';
import { Problem } from '../../config/syntax/diagnostics.js';
import { chooseFolder, DEFAULT_FOLDER, existingFolder, readFolder } from '../../config/folder.js';
import { ConfigLoader, type ConfigEntry } from '../../config/loader.js';
import type { Status } from '../../control/protocol.js';
import type { SessionUser } from '../../session/user.js';
import { statusIfRunning } from '../../control/client.js';
import { UserError } from '../../common/user-error.js';

export interface CurrentConfig {
  /** Undefined if this user has no daemon. */
  status: Status | undefined;
  /** Where the user's files are, or would go. */
  folder: string;
  /** There is no folder yet, and `catalog` is the built-in one. */
  isDefault: boolean;
  catalog: Catalog;
}

/** The running daemon's folder comes before this shell's variables, which a service does not see. */
export async function currentConfig(flag: string | undefined, user: SessionUser): Promise<CurrentConfig> {
  const status = await statusIfRunning(user).catch((error: unknown) => {
    if (error instanceof UserError) return undefined;
    throw error;
  });
  const choice = chooseFolder(flag ?? status?.configFolder ?? undefined, user, status === undefined ? process.env : {});
  const existing = choice.isExplicit ? choice.candidates[0] : existingFolder(choice);
  const catalog = new ConfigLoader().load(entriesIn(existing ?? DEFAULT_FOLDER));
  return { status, folder: existing ?? choice.candidates[0], isDefault: existing === undefined, catalog };
}

function entriesIn(folder: string): ConfigEntry[] {
  try {
    return readFolder(folder);
  } catch (error) {
    if (error instanceof Problem) return [];
    throw error;
  }
}
