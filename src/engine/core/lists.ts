/** Like splice, without the array that splice allocates for its result. */
export function removeFrom<T>(list: T[], item: T): boolean {
  const index = list.indexOf(item);
  if (index < 0) return false;
  for (let i = index + 1; i < list.length; i++) list[i - 1] = list[i];
  list.pop();
  return true;
}

/** V8 takes `[]` for a list of small integers, and throws compiled code away when the first object goes in. */
export function objectList<T>(): T[] {
  const list = [null as T];
  list.pop();
  return list;
}
