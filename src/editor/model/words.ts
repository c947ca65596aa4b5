/** `hold_last` and `COMBO_TIMEOUT` become "Hold last" and "Combo timeout". */
export function sentenceCase(name: string): string {
  return capitalised(name.toLowerCase().replaceAll('_', ' '));
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
