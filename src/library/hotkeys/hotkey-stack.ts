// Which hotkey a key means. It knows nothing of the kernel.
import * as C from '../../keys/codes.js';
import { controlName, eitherSide, keyCode } from '../../keys/names.js';
import { checkFields, checkType, keyCodes } from '../arguments.js';
import type { Device, DeviceEvent, EventValue, HotkeyLayer, Registration } from '../types.js';

interface Hotkey {
  key: number;
  /** One key of each list must be down. */
  modifiers: number[][];
  onPress: (event: DeviceEvent) => void;
}

interface Layer {
  isOpaque: boolean;
  hotkeys: Set<Hotkey>;
}

/** A swallowed key would leave the desktop with a lone tap of Alt or Meta, which opens a menu. */
const MASK: EventValue[] = [1, 0].map((value) => ({ name: controlName(C.KEY_LEFTCTRL), value }));

function parseHotkey(trigger: string): Pick<Hotkey, 'key' | 'modifiers'> {
  checkType('a hotkey', trigger, 'string');
  if (/[+,]/.test(trigger))
    throw new TypeError(`"${trigger}" is not a hotkey. Join the modifiers and the key with dashes: CTRL-ALT-KEY_T.`);
  const names = trigger.split('-');
  const [key] = keyCodes(names.splice(-1));
  const modifiers = names.map((name) => eitherSide(name) ?? keyCodes([name]));
  if (modifiers.some((codes) => codes.length === 1 && codes[0] === key)) {
    throw new TypeError(`${controlName(key)} stands twice in "${trigger}". Name each key once.`);
  }
  return { key, modifiers };
}

const registration = (close: () => void): Registration => ({ close, [Symbol.dispose]: close });

export class HotkeyStack {
  private readonly layers = new Set<Layer>();
  /** For each device, the keys that are down, and whether each fired a hotkey. */
  private readonly down = new Map<Device, Map<number, boolean>>();

  push(options: { opaque?: boolean } = {}): HotkeyLayer {
    checkFields('option', options, ['opaque']);
    const layer = { isOpaque: options.opaque === true, hotkeys: new Set<Hotkey>() };
    this.layers.add(layer);
    return {
      ...registration(() => void this.layers.delete(layer)),
      add: (trigger, onPress) => {
        const hotkey = { ...parseHotkey(trigger), onPress };
        checkType('the callback', onPress, 'function');
        if (!this.layers.has(layer))
          throw new Error('these hotkeys are closed. Add to a new layer, or to new hotkeys.');
        layer.hotkeys.add(hotkey);
        return registration(() => void layer.hotkeys.delete(hotkey));
      },
    };
  }

  clear(): void {
    this.layers.clear();
  }

  forget(device: Device): void {
    this.down.delete(device);
  }

  /** Fires the hotkey, if there is one. Answers as a grab handler that swallows it. */
  handle(event: DeviceEvent): EventValue[] | undefined {
    if (event.type !== 'key') return undefined;
    const code = keyCode(event.name) as number;
    const keys = this.down.get(event.device) ?? new Map<number, boolean>();
    this.down.set(event.device, keys);
    if (event.value !== 1) {
      const hasFired = keys.get(code);
      if (event.value === 0) keys.delete(code);
      return hasFired ? [] : undefined;
    }
    const held = [...this.down.values()].flatMap((others) => [...others.keys()]);
    const hotkey = this.find(code, held);
    keys.set(code, hotkey !== undefined);
    if (hotkey === undefined) return undefined;
    const { onPress } = hotkey;
    onPress(event);
    return held.some(C.opensMenus) ? MASK : [];
  }

  /** The top layer wins, then the most modifiers, then the latest. */
  private find(code: number, held: number[]): Hotkey | undefined {
    const fits = ({ key, modifiers }: Hotkey): boolean =>
      key === code &&
      modifiers.every((codes) => codes.some((modifier) => held.includes(modifier))) &&
      held.filter(C.isModifierKey).every((modifier) => modifiers.flat().includes(modifier));
    for (const { hotkeys, isOpaque } of [...this.layers].reverse()) {
      const best = [...hotkeys]
        .filter(fits)
        .sort((a, b) => a.modifiers.length - b.modifiers.length)
        .at(-1);
      if (best !== undefined || isOpaque) return best;
    }
    return undefined;
  }
}
