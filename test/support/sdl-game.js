// The process behind sdl.js.
import koffi from 'koffi';

const INIT_GAMECONTROLLER = 0x2000;
const BUTTON_COUNT = 21;
const AXIS_COUNT = 6;

const library = koffi.load(process.argv[2]);
const sdl = Object.fromEntries(
  [
    'int SDL_Init(uint32_t)',
    'const char *SDL_GetError()',
    'void SDL_JoystickUpdate()',
    'int SDL_NumJoysticks()',
    'int SDL_JoystickGetDeviceInstanceID(int)',
    'void *SDL_JoystickOpen(int)',
    'const char *SDL_JoystickPath(void *)',
    'const char *SDL_JoystickName(void *)',
    'int SDL_JoystickNumButtons(void *)',
    'uint8_t SDL_JoystickGetButton(void *, int)',
    'int SDL_JoystickRumble(void *, uint16_t, uint16_t, uint32_t)',
    'void *SDL_GameControllerOpen(int)',
    'const char *SDL_GameControllerMapping(void *)',
    'uint8_t SDL_GameControllerGetButton(void *, int)',
    'int16_t SDL_GameControllerGetAxis(void *, int)',
    'const char *SDL_GameControllerGetStringForButton(int)',
    'const char *SDL_GameControllerGetStringForAxis(int)',
  ].map((prototype) => [/SDL_(\w+)/.exec(prototype)[1], library.func(prototype)]),
);
if (sdl.Init(INIT_GAMECONTROLLER) !== 0) throw new Error(sdl.GetError());

const upTo = (count) => [...Array(count).keys()];
const opened = new Map();

function connected() {
  sdl.JoystickUpdate();
  const pads = upTo(sdl.NumJoysticks()).map((index) => {
    const id = sdl.JoystickGetDeviceInstanceID(index);
    if (!opened.get(id)?.joystick)
      opened.set(id, { joystick: sdl.JoystickOpen(index), controller: sdl.GameControllerOpen(index) });
    return opened.get(id);
  });
  sdl.JoystickUpdate();
  return pads.filter(({ joystick }) => joystick !== null);
}

function describe({ joystick, controller }) {
  const isController = controller !== null;
  return {
    node: sdl.JoystickPath(joystick),
    name: sdl.JoystickName(joystick),
    guid: isController ? sdl.GameControllerMapping(controller).split(',')[0] : null,
    isController,
    buttons: upTo(isController ? BUTTON_COUNT : 0)
      .filter((button) => sdl.GameControllerGetButton(controller, button))
      .map((button) => sdl.GameControllerGetStringForButton(button)),
    axes: Object.fromEntries(
      upTo(isController ? AXIS_COUNT : 0).map((axis) => [
        sdl.GameControllerGetStringForAxis(axis),
        sdl.GameControllerGetAxis(controller, axis),
      ]),
    ),
    rawButtons: upTo(sdl.JoystickNumButtons(joystick)).filter((button) => sdl.JoystickGetButton(joystick, button)),
  };
}

const REQUESTS = {
  pads: () => connected().map(describe),
  rumble(node, strong, weak, ms) {
    const pad = connected().find(({ joystick }) => sdl.JoystickPath(joystick) === node);
    return pad !== undefined && sdl.JoystickRumble(pad.joystick, strong, weak, ms) === 0;
  },
};
process.on('message', ([request, ...words]) => process.send(REQUESTS[request](...words)));
