export async function press({ device, app, title, layout, params, trigger }, out) {
  console.log('press', JSON.stringify([device, app, title, layout, params, trigger]));
  out.press('KEY_LEFTSHIFT');
  out.tap(params.key ?? 'KEY_Y');
  out.release('KEY_LEFTSHIFT');
  out.move(3, -4);
  out.scroll(0, 1);
  await out.wait(1);
  out.layout(0);
  out.type('x');
}

export function release({ cancelled }) {
  console.log('release', cancelled);
}

export function event({ name, value }, out) {
  out.send(name, value + 1);
}
