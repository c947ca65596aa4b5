import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createHttp2Server } from 'node:http2';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { after, describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { emptyProfile } from '../../dist/src/config/link.js';
import { filterOptions } from '../../dist/src/cli/filter/options.js';
import { EventStream } from '../../dist/src/cli/filter/stream.js';
import { eventCode, eventName } from '../../dist/src/keys/names.js';
import { EVENT_BYTES, EventBuffer } from '../../dist/src/linux/events.js';
import { PROJECT } from '../support/project.js';

const FILTER = [join(PROJECT, 'dist/src/cli/main.js'), 'filter'];
const EPOCH = 1_800_000_000_000;
const folder = mkdtempSync(join(tmpdir(), 'remaki-filter-'));
after(() => rmSync(folder, { recursive: true }));

let fileCount = 0;
function file(content, extension = '.toml') {
  const path = join(folder, `${++fileCount}${extension}`);
  writeFileSync(path, content);
  return path;
}

/** `0 +A, 5 MSC_SCAN=4 -A`: frames, each with its time in ms. A time of `none` is a stamp of zero. */
function encode(text) {
  const events = text.split(', ').flatMap((frame) => {
    const [time, ...words] = frame.split(' ');
    return [...words, 'SYN_REPORT=0'].map((word) => {
      const [name, value] = word.includes('=') ? word.split('=') : [`KEY_${word.slice(1)}`, word[0] === '+'];
      return { ...eventCode(name), value: Number(value), stamp: time === 'none' ? 0 : EPOCH + Number(time) };
    });
  });
  const buffer = new EventBuffer(events.length);
  for (const [index, { type, code, value, stamp }] of events.entries()) {
    buffer.push(type, code, value);
    buffer.setTime(index, stamp);
  }
  return buffer.bytes;
}

/** The same notation, one event to an item, without the ends of frames. */
function decode(bytes) {
  const buffer = new EventBuffer(Math.floor(bytes.length / EVENT_BYTES) + 1);
  bytes.copy(buffer.bytes);
  return Array.from({ length: buffer.capacity - 1 }, (_, index) => {
    const [name, value] = [eventName(buffer.type(index), buffer.code(index)), buffer.value(index)];
    return `${buffer.time(index) - EPOCH} ${name.startsWith('KEY_') && value < 2 ? '-+'[value] + name.slice(4) : `${name}=${value}`}`;
  })
    .filter((item) => !item.includes('SYN_REPORT'))
    .join(', ');
}

const untimed = (text) => text.replace(/(^|,) ?\S+ /g, ' ').trim();

function filter(input, ...flags) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...FILTER, ...flags], {
    input: typeof input === 'string' ? encode(input) : input,
    timeout: 60_000,
  });
  return { status, bytes: stdout, events: decode(stdout), log: stderr.toString() };
}

async function until(check) {
  for (const deadline = Date.now() + 60_000; !check(); await sleep(5))
    assert.ok(Date.now() < deadline, `gave up waiting for ${check}`);
}

/** A filter whose input stays open. */
function start(t, ...flags) {
  const child = spawn(process.execPath, [...FILTER, ...flags]);
  t.after(() => child.kill('SIGKILL'));
  const chunks = [];
  const running = {
    child,
    log: '',
    status: once(child, 'close').then(([status]) => status),
    send: (text) => child.stdin.write(encode(text)),
    events: () => decode(Buffer.concat(chunks)),
    async expect(events) {
      await until(() => untimed(running.events()).length >= events.length);
      assert.equal(untimed(running.events()), events);
    },
  };
  child.stdin.on('error', () => undefined);
  child.stdout.on('data', (chunk) => chunks.push(chunk));
  child.stderr.on('data', (text) => (running.log += text));
  return running;
}

const CHATTER = '0 +A, 2 -A, 5 +A, 100 -A, 103 +A, 110 -A, 200 +B, 240 -B, 280 +B, 290 KEY_B=2, 400 -B';
const TAP_HOLD = (timeout) => file(`[remap]\nKEY_F = { tap = "KEY_F", hold = "KEY_LEFTCTRL", timeout = ${timeout} }`);

describe('a whole stream', () => {
  test('clean input comes out byte for byte, and nothing is logged', () => {
    const input = encode(
      '0.001 MSC_SCAN=4 +A, 250 KEY_A=2, 300.017 MSC_SCAN=4 -A, 301 REL_X=-3 REL_WHEEL=1, 302 ABS_X=0, 303 LED_NUML=1, 304 SW_LID=1 SW_LID=0',
    );
    const { status, bytes, log } = filter(input);
    assert.deepEqual([status, log], [0, '']);
    assert.deepEqual(bytes, input);
  });

  test('no input is no error', () =>
    assert.deepEqual(filter(Buffer.alloc(0)), { status: 0, bytes: Buffer.alloc(0), events: '', log: '' }));

  test('the default window is 25 ms, and an edge at its end passes', () => {
    assert.equal(filter('0 +A, 23 -A, 24.9 +A, 100 -A, 125 +A, 150 -A').events, '0 +A, 100 -A, 125 +A, 150 -A');
  });

  test('--debounce-key limits the filter, and wins over --ignore-key', () => {
    const input = '0 +A +B +C, 1 -A -B -C, 2 +A +B +C, 99 -A -B -C';
    const presses = (...flags) =>
      filter(input, ...flags)
        .events.match(/(?<=\b2 \+)\w/g)
        .join('');
    assert.equal(presses('--ignore-key', 'KEY_A', '--ignore-key', '48'), 'AB');
    assert.equal(presses('--debounce-key', 'key_a', '--ignore-key', 'KEY_A'), 'BC');
    assert.equal(presses('-t', '0ms'), 'ABC');
  });

  test('a config file applies with its own DEBOUNCE, unless a flag overrides it', () => {
    const config = file('[remap]\nKEY_A = "KEY_Z"\n[settings]\nDEBOUNCE = 4');
    const input = '0 +A, 1 -A, 2 +A, 10 -A, 20 +A, 90 -A';
    assert.equal(filter(input, '--config', config).events, '0 +Z, 10 -Z, 20 +Z, 90 -Z');
    assert.equal(filter(input, '--config', config, '--debounce-time', '0.03s').events, '0 +Z, 90 -Z');
  });

  test('decisions follow the stamps, and what a timer sends carries its time', () => {
    assert.equal(
      filter('0 +F, 199 -F, 1000 +F, 1500 -F', '-c', TAP_HOLD(200)).events,
      '199 +F, 199 -F, 1200 +LEFTCTRL, 1500 -LEFTCTRL',
    );
  });

  test('keys that are down at the end are released, and an open decision fires nothing', () => {
    const { status, events, bytes } = filter('0 +LEFTSHIFT, 10 +A, 20 +F', '-c', TAP_HOLD(60_000));
    assert.deepEqual([status, untimed(events)], [0, '+LEFTSHIFT +A -A -LEFTSHIFT']);
    assert.deepEqual(bytes.subarray(-8), Buffer.alloc(8));
  });

  test('a text that has begun is finished, and follows the Caps Lock key', () => {
    const config = file('[remap]\nKEY_1 = { text = "ab" }\n[settings]\nXKB_LAYOUT = "us"');
    assert.equal(
      untimed(filter('0 +1, 1 -1, 50 +CAPSLOCK, 51 -CAPSLOCK, 90 +1, 91 -1', '-c', config).events),
      '+A -A +B -B +CAPSLOCK -CAPSLOCK +LEFTSHIFT +A -A -LEFTSHIFT +LEFTSHIFT +B -B -LEFTSHIFT',
    );
  });

  test('a truncated last event is an error, after all that came before it is written and released', () => {
    const { status, events, log } = filter(encode('0 +A, 50 +B').subarray(0, 2 * EVENT_BYTES + 7));
    assert.deepEqual([status, untimed(events)], [1, '+A -A']);
    assert.match(log, /^remaki: the input ended 7 bytes into an event/);
  });

  test('a long recording in a file loses no event and no log line', () => {
    const input = encode(Array.from({ length: 20_000 }, (_, index) => `${index * 50} ${'+-'[index % 2]}A`).join(', '));
    const stdin = openSync(file(input, '.events'));
    const { stdout, stderr } = spawnSync(process.execPath, [...FILTER, '--log-all-events'], {
      stdio: [stdin],
      maxBuffer: 1e7,
    });
    closeSync(stdin);
    assert.ok(stdout.equals(input));
    assert.equal(stderr.toString().match(/^\[PASS\]/gm).length, 20_000);
  });

  test('a wrong binding is reported and the rest work; a file that cannot be used stops the filter', () => {
    const partly = filter(
      '0 +A, 50 -A',
      '-c',
      file('[remap]\nKEY_A = "KEY_Z"\nKEY_CAPLOCK = "KEY_ESC"\nABS_WHEEL_CW = "KEY_UP"'),
    );
    assert.equal(untimed(partly.events), '+Z -Z');
    assert.match(partly.log, /toml:3: error: [^]*KEY_CAPSLOCK[^]*toml:4: warning: .*never fires/);
    for (const [path, message] of [
      [file('[remap'), /toml:1.*error/],
      [join(folder, 'none.toml'), /does not exist/],
      [folder, /a folder/],
    ]) {
      const { status, events, log } = filter('0 +A', '-c', path);
      assert.deepEqual([status, events], [1, '']);
      assert.match(log, message);
    }
  });
});

describe('logs and statistics', () => {
  test('--log-bounces logs the dropped events alone', () => {
    assert.deepEqual(filter(CHATTER, '--log-bounces').log.split('\n'), [
      '[DROP] 1800000000.002000 KEY_A release, bounce time 2.0 ms',
      '[DROP] 1800000000.005000 KEY_A press, bounce time 5.0 ms',
      '[DROP] 1800000000.103000 KEY_A press, bounce time 3.0 ms',
      '[DROP] 1800000000.110000 KEY_A release, bounce time 10.0 ms',
      '',
    ]);
  });

  test('--log-all-events logs each event once', () => {
    const { log } = filter(`${CHATTER}, 500 MSC_SCAN=1 REL_X=7`, '--log-all-events');
    assert.equal(log.replace(/\[(.).*\n/g, '$1'), 'PDDPDDPPPPPP');
    assert.match(log, /KEY_B repeat\n.*\n.* REL_X 7\n$/);
  });

  test('--ring-buffer-size logs the last events, and --verbose the settings', () => {
    const { log } = filter(CHATTER, '--ring-buffer-size', '3', '--verbose', '--ignore-key', 'KEY_B');
    assert.match(
      log,
      /^remaki: .*all keys but KEY_B for 25 ms\nThe last events written:\n\S+ KEY_B press\n\S+ KEY_B repeat\n\S+ KEY_B release\n$/,
    );
  });

  test('--stats-json prints one line of JSON', () => {
    const report = JSON.parse(filter(CHATTER, '--stats-json', '--near-miss-threshold-time', '80ms').log);
    assert.deepEqual(
      [report.report_type, report.debounce_time_us, report.near_miss_threshold_us],
      ['Cumulative', 25_000, 80_000],
    );
    assert.deepEqual([report.key_events_processed, report.key_events_passed, report.key_events_dropped], [11, 7, 4]);
    assert.deepEqual(
      report.per_key_stats.map(({ key_name: name, press, release, repeat }) => [
        name,
        press.timings_us,
        release.timings_us,
        repeat.passed,
      ]),
      [
        ['KEY_A', [5000, 3000], [2000, 10_000], 0],
        ['KEY_B', [], [], 1],
      ],
    );
    assert.deepEqual(
      report.per_key_near_miss_stats.map(({ key_name: name, state, timings_us: timings }) => [name, state, timings]),
      [['KEY_B', 'press', [80_000]]],
    );
  });

  test('--stats prints a table', () =>
    assert.match(filter(CHATTER, '--stats').log, /^KEY_A +2 +4 +66\.7% +2\.0\/5\.0\/10\.0 +0 +-$/m));

  test('each periodic report covers its own period, and a signal brings the total', async (t) => {
    const running = start(t, '--stats-json', '--log-interval', '20ms');
    const reports = () =>
      running.log
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line))
        .map((report) => `${report.report_type} ${report.key_events_dropped}`);
    running.send(CHATTER);
    await until(() => reports().join().includes('Periodic 4,Periodic 0'));
    running.child.kill('SIGTERM');
    assert.equal(await running.status, 0);
    assert.equal(reports().at(-1), 'Cumulative 4');
  });
});

describe('flags', () => {
  test('times take units', () => {
    const interval = (text) => filterOptions({ stats: true, 'log-interval': text }).statistics.intervalMs;
    assert.deepEqual(
      ['500us', '25ms', '0.5s', '15m', '1h 30min', '0s', '0'].map(interval),
      [0.5, 25, 500, 900_000, 5_400_000, 0, 0],
    );
  });

  test('statistics are kept only when asked for', () => {
    for (const flags of [{}, { 'log-bounces': true }, { 'log-interval': '0s' }])
      assert.equal(filterOptions(flags).statistics, null);
  });

  test('a wrong value names the flag and the cure', () => {
    for (const text of ['25', '', 'ms', '-5ms', '5 parsecs', '5ms!', '1e3ms']) {
      assert.throws(() => filterOptions({ 'debounce-time': text }), {
        status: 2,
        message: /--debounce-time takes a time with its unit/,
      });
    }
    assert.throws(() => filterOptions({ 'debounce-time': '25s' }), /10s at most/);
    assert.throws(() => filterOptions({ 'log-interval': '25d' }), /24d at most/);
    assert.throws(() => filterOptions({ 'ignore-key': ['KEY_ENTR'] }), /--ignore-key.*KEY_ENTER/);
    assert.throws(() => filterOptions({ 'debounce-key': ['768'] }), /--debounce-key: there is no key "768"/);
    assert.throws(() => filterOptions({ 'ring-buffer-size': '1.5' }), /whole number/);
  });
});

describe('a live stream', () => {
  test('timers fire while stdin is silent', async (t) => {
    const running = start(t, '-c', TAP_HOLD(40), '-t', '25ms');
    running.send('0 +A, 1 -A');
    await running.expect('+A -A');
    running.send('100000 +F');
    await running.expect('+A -A +LEFTCTRL');
    assert.equal(running.events(), '0 +A, 25 -A, 100040 +LEFTCTRL');
  });

  test('a late wake-up does not turn a tap into a hold', async (t) => {
    const running = start(t, '-c', TAP_HOLD(1500));
    running.send('0 +A, 1 +F');
    await running.expect('+A');
    running.child.kill('SIGSTOP');
    await until(() => /State:\s+T/.test(readFileSync(`/proc/${running.child.pid}/status`, 'utf8')));
    running.send('90 -F');
    await sleep(1600);
    running.child.kill('SIGCONT');
    await running.expect('+A +F -F');
  });

  test('an event that arrives in two reads is joined', async (t) => {
    const running = start(t);
    const input = encode('0 +A, 50 +B');
    running.child.stdin.write(input.subarray(0, 2 * EVENT_BYTES + 5));
    await running.expect('+A');
    running.child.stdin.write(input.subarray(2 * EVENT_BYTES + 5));
    await running.expect('+A +B');
  });

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGQUIT', 'SIGHUP']) {
    test(`${signal} releases the keys`, async (t) => {
      const running = start(t);
      running.send('0 +A');
      await running.expect('+A');
      running.child.kill(signal);
      assert.equal(await running.status, 0);
      await running.expect('+A -A');
    });
  }

  test('Backspace+Escape+Enter stops it', async (t) => {
    const running = start(t);
    running.send('0 +BACKSPACE, 1 +ESC, 2 +ENTER, 3 +A');
    assert.equal(await running.status, 0);
    await running.expect('+BACKSPACE +ESC -ESC -BACKSPACE');
  });

  test('bindings run commands, reload the file and exit', async (t) => {
    const controls = `[remap]\nKEY_R = { control = "reload" }\nKEY_X = { control = "exit" }\nKEY_C = { run = "touch ${folder}/ran" }\n`;
    const config = file(controls);
    const running = start(t, '-c', config);
    running.send('0 +C, 1 -C');
    await until(() => existsSync(join(folder, 'ran')));
    writeFileSync(config, `${controls}KEY_A = "KEY_Z"`);
    running.send('2 +R, 3 -R, 4 +B');
    await running.expect('+B');
    running.send('5 +A, 6 +X, 7 +D');
    assert.equal(await running.status, 0);
    await running.expect('+B +Z -Z -B');
  });

  test('it ends with an error when the next program does', async (t) => {
    const running = start(t);
    running.child.stdout.destroy();
    running.send('0 +A');
    assert.equal(await running.status, 1);
    assert.match(running.log, /^remaki: cannot write to stdout.*\n$/);
  });

  test('a log that nobody reads stops neither the keys nor the exit', async (t) => {
    const running = start(t, '--log-all-events');
    running.child.stderr.pause();
    running.send(Array.from({ length: 30_000 }, (_, index) => `${index} REL_X=1`).join(', '));
    running.send('30000 +A');
    await until(() => running.events().endsWith('+A'));
    running.child.kill('SIGTERM');
    assert.deepEqual(await once(running.child, 'exit'), [0, null]);
  });
});

describe('the stream itself', () => {
  function debouncing(debounce, startedAt = 0) {
    const profile = emptyProfile();
    return new EventStream({ ...profile, settings: { ...profile.settings, debounce } }, startedAt, null);
  }

  function outputOf(chunks, debounce) {
    const stream = debouncing(debounce);
    for (const chunk of chunks) stream.push(chunk, 0);
    stream.tick(1000);
    return stream.takeOutput();
  }

  test('events with no stamp, and a wall clock that is set back, go by our own clock', () => {
    for (const stamps of [
      ['none', 'none', 'none', 'none', 'none'],
      [9000, 9001, 9002, 10, 110],
    ]) {
      const stream = debouncing(25);
      for (const [index, real] of [0, 1, 2, 100, 200].entries())
        stream.push(encode(`${stamps[index]} ${'+-'[index % 2]}A`), real);
      assert.equal(untimed(decode(stream.takeOutput())), '+A -A +A');
    }
  });

  test('stamps and ties are exact to the microsecond, whenever the filter started and the first read came', () => {
    const moment = fc.nat(1e9).map((nanoseconds) => nanoseconds / 1e6);
    const fraction = fc.nat(999).map((microseconds) => microseconds / 1000);
    const [soonAfterBoot, in2041] = [1000 - EPOCH, 450e9];
    fc.assert(
      fc.property(
        moment,
        moment,
        fc.constantFrom(soonAfterBoot, 0, in2041),
        fraction,
        fraction,
        (startedAt, delay, era, first, later) => {
          const stamped = (text) =>
            encode(`${era + first} +C, ${text.replace(/\d+/g, (ms) => era + Number(ms) + later)}`);
          const stream = debouncing(25, startedAt);
          stream.push(stamped('10 +A, 11 -A, 100 +B, 125 -B, 150 +B'), startedAt + delay);
          assert.deepEqual(stream.takeOutput(), stamped('10 +A, 35 -A, 100 +B, 125 -B, 150 +B'));
        },
      ),
      { seed: 5, numRuns: 2000 },
    );
  });

  test('however keys chatter and reads are cut, a clean edge passes at once and each key ends where it really is', () => {
    const flips = fc.array(fc.tuple(fc.constantFrom('A', 'B', 'C'), fc.nat(60)), {
      minLength: 1,
      maxLength: 200,
      size: 'max',
    });
    fc.assert(
      fc.property(
        flips,
        fc.integer({ min: 1, max: 100 }),
        fc.integer({ min: 1, max: 9000 }),
        (changes, debounce, readSize) => {
          const keys = {};
          const clean = [];
          let time = 0;
          const input = encode(
            changes
              .map(([name, gap]) => {
                const { isDown = false, at = -Infinity } = keys[name] ?? {};
                keys[name] = { isDown: !isDown, at: (time += gap) };
                const edge = `${time} ${isDown ? '-' : '+'}${name}`;
                if (time - at >= debounce) clean.push(edge);
                return edge;
              })
              .join(', '),
          );
          const reads = Array.from({ length: Math.ceil(input.length / readSize) }, (_, index) =>
            input.subarray(index * readSize, (index + 1) * readSize),
          );
          const output = outputOf(reads, debounce);
          assert.ok(output.equals(outputOf([input], debounce)));
          const edges = decode(output).split(', ');
          assert.deepEqual(
            clean.filter((edge) => !edges.includes(edge)),
            [],
          );
          for (const [name, { isDown }] of Object.entries(keys))
            assert.equal(edges.findLast((edge) => edge.endsWith(name)).includes('+'), isDown);
        },
      ),
      { seed: 5, numRuns: 100 },
    );
  });

  test('random bytes leave no key down', () => {
    const event = fc.tuple(
      fc.uint8Array({ minLength: EVENT_BYTES, maxLength: EVENT_BYTES }),
      fc.nat(5),
      fc.oneof(fc.nat(12), fc.nat(0xffff)),
      fc.integer({ min: -1, max: 2 }),
    );
    fc.assert(
      fc.property(fc.array(event, { maxLength: 100, size: 'max' }), (events) => {
        const stream = debouncing(25);
        for (const [noise, type, code, value] of events) {
          const bytes = Buffer.from(noise);
          bytes.writeUInt32LE(type + code * 0x10000, EVENT_BYTES - 8);
          bytes.writeInt32LE(value, EVENT_BYTES - 4);
          stream.push(bytes, 0);
        }
        stream.stop();
        const output = decode(stream.takeOutput());
        assert.deepEqual(
          ...[/ \+([A-Z]\w*|\d(?=,|$))/g, / -([A-Z]\w*|\d(?=,|$))/g].map((edge) =>
            [...output.matchAll(edge)].map(([, name]) => name).sort(),
          ),
        );
      }),
      { seed: 5, numRuns: 100 },
    );
  });
});

describe('--otel-endpoint', () => {
  async function listening(t, server) {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    t.after(() => server.close());
    return `http://127.0.0.1:${server.address().port}`;
  }

  /** A stand-in. Without a status it never answers. */
  async function collector(t, status) {
    const exports = [];
    const server = createServer(async (request, response) => {
      exports.push({ path: request.url, headers: request.headers, body: await json(request) });
      if (status !== undefined) response.writeHead(status).end('{}');
    });
    return { exports, url: await listening(t, server) };
  }

  const totalsOf = ({ body }) =>
    body.resourceMetrics[0].scopeMetrics[0].metrics.map(({ name, sum }) => `${name}=${sum.dataPoints[0].asInt}`);

  test('the totals are those of the statistics, come as it runs and on a signal, and name no key', async (t) => {
    const { exports, url } = await collector(t, 200);
    const report = JSON.parse(filter(CHATTER, '--stats-json').log);
    const expected = ['processed', 'passed', 'dropped'].map(
      (name) => `remaki.key_events.${name}=${report[`key_events_${name}`]}`,
    );
    const running = start(t, '--otel-endpoint', url, '--log-interval', '50ms');
    running.send(CHATTER);
    await until(() => exports.length > 0 && totalsOf(exports.at(-1)).join() === expected.join());
    assert.deepEqual([exports[0].path, exports[0].headers['content-type']], ['/v1/metrics', 'application/json']);
    assert.doesNotMatch(JSON.stringify(exports), /KEY_|key_code/);

    const last = await collector(t, 200);
    const stopped = start(t, '--otel-endpoint', `${last.url}/otlp/`, '--verbose');
    stopped.send('0 +A, 50 -A');
    await stopped.expect('+A -A');
    // Its sender has started by the time that the first filter has exported a few times more.
    const count = exports.length;
    await until(() => exports.length > count + 20);
    stopped.child.kill('SIGTERM');
    assert.equal(await stopped.status, 0);
    assert.deepEqual(
      [last.exports[0].path, totalsOf(last.exports[0])[0]],
      ['/otlp/v1/metrics', 'remaki.key_events.processed=2'],
    );
  });

  test('keys pass while a collector keeps an export waiting, and the filter still ends', async (t) => {
    const { exports, url } = await collector(t);
    const running = start(t, '--otel-endpoint', url, '--log-interval', '50ms');
    await until(() => exports.length > 0);
    running.send('0 +A, 50 -A');
    await running.expect('+A -A');
    running.child.stdin.end();
    assert.equal(await running.status, 0);
    assert.match(running.log, /cannot export to .*: no answer/);
  });

  test('a collector that refuses, hangs up or speaks gRPC is named once, without its password', async (t) => {
    for (const [url, reason] of [
      [(await collector(t, 404)).url, /status 404/],
      [
        await listening(
          t,
          createServer((request) => request.destroy()),
        ),
        /no HTTP answer/,
      ],
      [await listening(t, createHttp2Server()), /gRPC.*4318/],
    ]) {
      const running = start(t, '--otel-endpoint', url.replace('//', '//me:secret@'), '--log-interval', '50ms');
      await until(() => reason.test(running.log));
      running.child.stdin.end(encode('0 +A, 50 -A'));
      assert.deepEqual([await running.status, untimed(running.events())], [0, '+A -A']);
      assert.equal(running.log.match(/cannot export/g).length, 1);
      assert.doesNotMatch(running.log, /secret/);
    }
  });

  test("gRPC's port gets a warning, and what is no HTTP URL is refused", () => {
    const otel = (endpoint) => filterOptions({ 'otel-endpoint': endpoint }).otel;
    assert.match(otel('http://localhost:4317').warning, /gRPC.*http:\/\/localhost:4318/);
    assert.equal(otel('https://localhost/v1/metrics').url.href, 'https://localhost/v1/metrics');
    for (const endpoint of ['localhost:4318', 'grpc://localhost', 'http://', ''])
      assert.throws(() => otel(endpoint), /OTLP\/HTTP/);
  });
});
