// What a lock and another user's session mean to the engine. The rest is in test/scenarios/lock.scenario.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { stateAmong } from '../../dist/integrations/lock/logind.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { formatItems, parseEvent, summarise } from '../../dist/src/scenario/notation.js';
import { Simulation } from '../../dist/src/scenario/simulation.js';
import { configText, KEYS } from '../support/random-config.js';
import { seeded } from '../support/seeded.js';

/** `play` takes events, and names of states of the session. It returns what came out. */
function device(fixture, config) {
  const simulation = new Simulation();
  const name = `${FIXTURES[fixture].name}.toml`;
  simulation.configure([{ name, path: name, content: Buffer.from(config) }]);
  simulation.plug('it', FIXTURES[fixture]);
  function play(words) {
    for (const word of words.split(' ')) {
      if (/^[a-z]+$/.test(word)) simulation.engine.setSession(word);
      else simulation.send('it', [parseEvent(word)]);
      simulation.wait(1);
    }
    const outputs = simulation.takeOutputs();
    return outputs.length === 0 ? '' : formatItems(summarise(outputs, false, false));
  }
  return { simulation, play };
}

test('held keys are released across a switch of users, both ways, and a waiting tap is dropped', () => {
  const { play } = device(
    'keyboard',
    `[remap]
    KEY_A = "KEY_B"
    KEY_F = { tap = "KEY_F", hold = "KEY_LEFTSHIFT" }
    KEY_F1 = { run = "talk", release = "mute" }`,
  );
  assert.equal(play('+KEY_LEFTCTRL +KEY_A +KEY_F1 +KEY_F +KEY_G'), '+KEY_LEFTCTRL +KEY_B run="talk"');
  assert.equal(play('away'), 'run="mute" -KEY_B -KEY_LEFTCTRL');
  assert.equal(play('-KEY_G -KEY_F -KEY_F1 -KEY_A -KEY_LEFTCTRL'), '');
  assert.equal(play('+KEY_A open'), '+KEY_A -KEY_A');
  assert.equal(play('-KEY_A +KEY_A'), '+KEY_B');
});

test('another user can neither end a pause nor run what opts in', () => {
  const { simulation, play } = device(
    'keyboard',
    '[remap]\nKEY_F1 = { control = "pause" }\nKEY_F2 = { run = "x", while_locked = true }',
  );
  play('+KEY_F1 -KEY_F1');
  assert.equal(play('away +KEY_F1 -KEY_F1 +KEY_F2 -KEY_F2 open'), '+KEY_F1 -KEY_F1 +KEY_F2 -KEY_F2');
  assert.ok(simulation.engine.isPaused);
});

test("another user's sticks do not move the cursor", () => {
  const { simulation, play } = device('xbox', '[settings]\nLSTICK_SENSITIVITY = 6');
  assert.match(play('ABS_X=30000 ABS_X=31000 ABS_X=32000'), /REL_X/);
  play('away');
  assert.equal(play('ABS_X=20000'), 'ABS_X=20000');
  simulation.wait(100);
  assert.deepEqual(simulation.takeOutputs(), []);
});

test("whatever the config and whatever was under way, another user's keys pass unchanged", () => {
  const keys = fc.array(fc.constantFrom(...KEYS), { minLength: 1, maxLength: 20 });
  const edges = (names, down = new Set()) => names.map((key) => (down.delete(key) ? '-' : down.add(key) && '+') + key);
  const passes = (config, before, after) => {
    const { simulation, play } = device('keyboard', config.replace(/^"GRAB_DEVICE" = .*/m, ''));
    const held = new Set();
    play([...edges(before, held), 'away'].join(' '));
    fc.pre(simulation.status('it') !== undefined);
    assert.equal(play([...edges([...held], held), 'away'].join(' ')), '');
    const typed = edges(after).join(' ');
    assert.equal(play(typed), typed);
    simulation.wait(10_000);
    assert.deepEqual(simulation.takeOutputs(), []);
  };
  fc.assert(fc.property(configText('keyboard'), keys, keys, passes), seeded(300));
});

test('at the lock screen, only the scripts that opt in are called', () => {
  for (const [optIn, expected] of [
    ['', []],
    ['[settings]\nWHILE_LOCKED = true', ['script', 'scriptEvents']],
  ]) {
    const { simulation, play } = device('keyboard', `[scripts]\n"*" = "all"\nKEY_A = "one"\n${optIn}`);
    const calls = [];
    simulation.engine.setScriptRunning('all.js', true);
    simulation.engine.sink.effect = ({ type }) => calls.push(type);
    play('open locked +KEY_A');
    assert.deepEqual(calls.splice(0).sort(), expected);
    play('away');
    calls.length = 0;
    play('-KEY_A +KEY_A');
    assert.deepEqual(calls, []);
  }
});

test("logind's sessions", () => {
  const session = (uid, flags = '', kind = 'user') => ({
    uid,
    class: kind,
    isActive: flags.includes('active'),
    isLocked: flags.includes('locked'),
  });
  const greeter = session(120, 'active', 'greeter');
  const cases = [
    ['nobody logs in', 1000, [], 'open'],
    ['the login screen', 1000, [greeter], 'open'],
    ["another user's lock behind the login screen", 1000, [greeter, session(1001, 'locked')], 'open'],
    ['the own lock behind the login screen', 1000, [greeter, session(1000, 'locked')], 'locked'],
    ["a display manager's lock screen", 1000, [session(120, 'active', 'lock-screen'), session(1000)], 'locked'],
    ['a second session of the user', 1000, [session(1000, 'locked'), session(1000, 'active')], 'open'],
    ['another user, before any login of ours', 1000, [session(1001, 'active')], 'away'],
    ["root's console", 1000, [session(1000), session(0, 'active', 'user-early')], 'away'],
    ['root for the whole machine', 0, [session(1000, 'active')], 'open'],
    ['root for the whole machine, at a lock', 0, [session(1000, 'active locked')], 'locked'],
    ['root as one of the users', 0, [session(0), session(1000, 'active')], 'away'],
  ];
  for (const [name, uid, sessions, expected] of cases) assert.equal(stateAmong(sessions, uid), expected, name);
});
