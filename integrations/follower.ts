import { printable } from '../src/common/printable.js';
import type { SessionUser } from '../src/session/user.js';
import type { Cover, Desktop, FocusedWindow, Report } from './shared/desktop.js';
import { desktopEnvironment, type LivePlace } from './shared/environment.js';
import { Link } from '../src/session/link.js';
import type { DesktopName } from './shared/names.js';
import { bestFirst, findPlaces, kindsFor, ownerOf, type Site, type Surroundings } from './shared/places.js';
import { Setbacks } from './shared/setbacks.js';

const MODULES: Record<DesktopName, () => Promise<{ connect(site: Site, link: Link): Desktop | Promise<Desktop> }>> = {
  hyprland: () => import('./hyprland.js'),
  sway: () => import('./sway.js'),
  i3: () => import('./sway.js'),
  niri: () => import('./niri.js'),
  x11: () => import('./x11/x11.js'),
  kwin: () => import('./kwin/kwin.js'),
  gnome: () => import('./gnome.js'),
  cosmic: () => import('./wayland/cosmic.js'),
  wlroots: () => import('./wayland/wlroots.js'),
};

const FIRST_SEARCH_GAP_MS = 50;
const IDLE_SEARCH_GAP_MS = 2000;
/** Between looks for something better than the generic protocol in use. */
const UPGRADE_SEARCH_GAP_MS = 30_000;
const FALLBACK_POLL_MS = 100;
const BLINK_MS = 50;
/** A connection that lasts this long wipes out its socket's past failures. */
const RECOVERED_MS = 10_000;

export interface FollowerOptions {
  user: SessionUser;
  env?: NodeJS.ProcessEnv;
  /** One of DESKTOP_NAMES. By default, whichever is found. */
  desktop?: string;
  /** Ask this often instead of subscribing. */
  pollMs?: number;
  /** How long a desktop may be starting before that is logged and the next best is tried. */
  patienceMs?: number;
  tmpDir?: string;
  /** Called only on a change. Null when nothing has the focus, or the desktop is unknown. */
  onFocus(window: FocusedWindow | null): void;
  /** Called only on a change. */
  onCover?(cover: Cover): void;
  /** A desktop is newly followed. */
  onDesktop?(): void;
  log(line: string): void;
}

interface Followed {
  name: DesktopName;
  place: LivePlace;
  link: Link;
  variables?: Record<string, string>;
}

const isSame = (one: FocusedWindow | null, other: FocusedWindow | null): boolean =>
  one?.app === other?.app && one?.instance === other?.instance && one?.title === other?.title;

/** Finds the user's desktop, whenever it comes and goes, and keeps track of its focused window. */
export class FocusFollower {
  private readonly surroundings: Surroundings;
  private readonly createdAt = Date.now();
  private readonly setbacks: Setbacks;
  private readonly links = new Set<Link>();
  private followed: Followed | undefined;
  private window: FocusedWindow | null = null;
  private cover: Cover = null;
  private isRunning = false;
  private searches = Promise.resolve();
  private searchTimer: NodeJS.Timeout | undefined;
  private searchGapMs = FIRST_SEARCH_GAP_MS;

  constructor(private readonly options: FollowerOptions) {
    this.surroundings = { user: options.user, env: options.env ?? process.env, tmpDir: options.tmpDir ?? '/tmp' };
    this.setbacks = new Setbacks(options.patienceMs ?? 15_000);
  }

  get desktop(): string | null {
    return this.followed?.name ?? null;
  }

  start(): void {
    if (this.isRunning || this.options.desktop === 'none') return;
    this.isRunning = true;
    this.queueSearch();
  }

  /** Resolves when the search under way has ended: a desktop is then followed and its focus known, or there is none. */
  searched(): Promise<void> {
    return this.searches;
  }

  stop(): void {
    this.isRunning = false;
    this.followed = undefined;
    clearTimeout(this.searchTimer);
    for (const link of this.links) link.close();
  }

  /** The variables that a program needs to show on the current desktop. */
  environment(): Record<string, string> {
    return {
      ...desktopEnvironment(this.surroundings, this.createdAt, this.followed?.place, this.followed?.name),
      ...this.followed?.variables,
    };
  }

  private get chosen(): DesktopName | undefined {
    return this.options.desktop as DesktopName | undefined;
  }

  /** A desktop's own socket can appear after its Wayland or X socket, so the generic protocols are never the last word. */
  private get wantsBetter(): boolean {
    const name = this.followed?.name;
    return (
      this.isRunning && (name === undefined || (this.chosen === undefined && (name === 'wlroots' || name === 'x11')))
    );
  }

  private queueSearch(): void {
    this.searches = this.searches.then(async () => {
      const retryMs = await this.search();
      this.searchAfter(Math.min(retryMs, this.searchGapMs));
      this.searchGapMs = Math.min(
        2 * this.searchGapMs,
        this.followed === undefined ? IDLE_SEARCH_GAP_MS : UPGRADE_SEARCH_GAP_MS,
      );
    });
  }

  private searchAfter(ms: number): void {
    clearTimeout(this.searchTimer);
    if (this.wantsBetter) this.searchTimer = setTimeout(() => this.queueSearch(), ms);
  }

  /** Resolves to the time until a socket that failed may be tried again. */
  private async search(): Promise<number> {
    if (!this.wantsBetter) return Infinity;
    const places = bestFirst(findPlaces(kindsFor(this.chosen), this.surroundings), this.options.user);
    this.setbacks.keepOnly(places.map(({ identity }) => identity));
    let retryMs = Infinity;
    for (const place of places) {
      if (!this.isRunning) break;
      if (place.kind === this.followed?.place.kind || (place.kind === 'x11' && this.followed !== undefined)) continue;
      if (this.setbacks.waitMs(place.identity) === 0) {
        const owner = ownerOf(place, this.options.user);
        if (owner === undefined || !this.mayReplace({ ...place, owner })) continue;
        if (await this.attempt({ ...place, owner })) break;
      }
      retryMs = Math.min(retryMs, Math.max(this.setbacks.waitMs(place.identity) + 1, FIRST_SEARCH_GAP_MS));
      if (place.kind !== 'x11' && this.setbacks.isStarting(place.identity)) break;
    }
    return retryMs;
  }

  /** Only a better view of the same display replaces a working one: a nested compositor does not. */
  private mayReplace(place: LivePlace): boolean {
    if (this.followed === undefined) return true;
    const display = this.followed.name === 'x11' ? 'DISPLAY' : 'WAYLAND_DISPLAY';
    return desktopEnvironment(this.surroundings, this.createdAt, place)[display] === this.environment()[display];
  }

  private async attempt(place: LivePlace): Promise<boolean> {
    const link = new Link(this.options.user);
    let name = this.chosen ?? (place.kind === 'wayland' ? undefined : place.kind);
    this.links.add(link);
    link.onClose((reason) => this.ended(link, place, name, reason));
    try {
      name ??= await (await import('./wayland/wayland.js')).identify(place.path, link);
      const site = {
        ...this.surroundings,
        path: place.path,
        variables: desktopEnvironment(this.surroundings, this.createdAt, place, name),
      };
      const desktop = await (await MODULES[name]()).connect(site, link);
      await this.follow({ name, place, link, variables: desktop.variables }, desktop);
    } catch (error) {
      link.close(error);
    }
    return link.isOpen;
  }

  /** The desktop that was followed until now is given up only once this one has told its focus. */
  private async follow(followed: Followed, desktop: Desktop): Promise<void> {
    const { link, place, name } = followed;
    let latest: FocusedWindow | null = null;
    let cancelBlink: (() => void) | undefined;
    const report: Report = (window) => {
      if (this.followed === followed) this.setCover(desktop.cover?.() ?? null);
      if (isSame(window, latest)) return;
      latest = window;
      cancelBlink?.();
      if (this.followed !== followed) return;
      if (window === null && desktop.blinks) cancelBlink = link.after(BLINK_MS, () => this.setWindow(null));
      else this.setWindow(window);
    };
    const pollMs = this.options.pollMs ?? ((await desktop.subscribe(report)) ? undefined : FALLBACK_POLL_MS);
    if (pollMs !== undefined) {
      const poll = async (): Promise<void> => {
        report(await desktop.current());
        link.after(pollMs, () => void poll().catch(link.close));
      };
      await poll();
    }
    if (!link.isOpen) return;

    const replaced = this.followed;
    this.followed = followed;
    this.searchGapMs = FIRST_SEARCH_GAP_MS;
    if (replaced !== undefined) this.retire(replaced.link);
    const refusal = this.options.pollMs === undefined ? ' because it refuses to send events' : '';
    const limit = name === 'x11' && this.environment().WAYLAND_DISPLAY ? ', where no Wayland program shows' : '';
    const announce = (): void =>
      this.options.log(
        `following the focus on ${name}${limit}${pollMs === undefined ? '' : `, asking every ${pollMs} ms${refusal}`}`,
      );
    // A desktop that keeps failing would fill the log if each new connection were announced.
    const isOnTrial = this.setbacks.isLogged(place.identity);
    if (!isOnTrial) announce();
    link.after(RECOVERED_MS, () => {
      this.setbacks.forget(place.identity);
      if (isOnTrial) announce();
    });
    this.setCover(desktop.cover?.() ?? null);
    this.options.onDesktop?.();
    this.setWindow(latest);
  }

  private retire(link: Link): void {
    this.links.delete(link);
    link.close();
  }

  private ended(link: Link, place: LivePlace, name: DesktopName | undefined, reason: Error): void {
    if (!this.links.delete(link) || !this.isRunning) return;
    const wasFollowed = this.followed?.link === link;
    // The other sockets of a desktop that is going down fail too, which is no news.
    if (!wasFollowed && ownerOf(place, this.options.user) === undefined) return;
    if (this.setbacks.note(place.identity, reason)) {
      this.options.log(
        printable(
          `${wasFollowed ? 'lost' : 'cannot follow the focus on'} ${name ?? place.path}: ${reason.message.slice(0, 300)}`,
        ),
      );
    }
    if (!wasFollowed) return;
    this.followed = undefined;
    this.searchGapMs = FIRST_SEARCH_GAP_MS;
    this.searchAfter(FIRST_SEARCH_GAP_MS);
    this.setWindow(null);
    this.setCover(null);
  }

  private setCover(cover: Cover): void {
    if (cover === this.cover) return;
    this.cover = cover;
    this.options.onCover?.(cover);
  }

  private setWindow(window: FocusedWindow | null): void {
    if (isSame(window, this.window)) return;
    this.window = window;
    this.options.onFocus(window);
  }
}
