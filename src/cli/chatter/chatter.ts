import { reportText } from '../bounces/report-text.js';
import { ChatterStatistics, DEFAULT_NEAR_MISS_MS } from '../bounces/statistics.js';
import { Trial } from './trial.js';
import type { MonitorRecord } from '../../control/protocol.js';
import { durationOption } from '../filter/options.js';
import { EV_KEY } from '../../keys/codes.js';
import { LiveInput } from '../monitor/live-input.js';
import { isPicked } from '../monitor/pick-devices.js';
import { printable } from '../../common/printable.js';
import { type CommandRunner } from '../shared/command.js';
import { UserError } from '../../common/user-error.js';
import { interrupted } from '../shared/interrupt.js';
import { jsonLine } from '../shared/style.js';
import { swallowTyping } from '../shared/terminal.js';

interface Tally {
  name: string;
  node: string;
  statistics: ChatterStatistics;
  trial: Trial | undefined;
}

export const run: CommandRunner = async ({ options, operands }) => {
  const debounce = durationOption(options, 'debounce-time', '10s');
  const nearMissMs = durationOption(options, 'near-miss-threshold-time', '10s') ?? DEFAULT_NEAR_MISS_MS;
  const tallies = new Map<number, Tally>();
  const live = new LiveInput({
    config: options.config as string | undefined,
    onNote: console.error,
    onDevice(device) {
      if (!isPicked(device, operands)) return;
      const statistics = new ChatterStatistics(nearMissMs);
      const trial = debounce === undefined ? undefined : new Trial(debounce, statistics);
      tallies.set(device.id, { name: device.info.name, node: device.node, statistics, trial });
    },
    onRecords: (records) => records.forEach((record) => count(record, tallies.get(record.device))),
  });

  const ending = interrupted();
  await live.start();
  const restoreTerminal = swallowTyping();
  if (tallies.size === 0)
    console.error(
      `remaki: no ${operands.length > 0 ? 'such ' : ''}device is connected yet. "remaki devices" lists them.`,
    );
  console.error('remaki: counting. Type as usual, in any window; Control+C here prints the statistics.');
  const isLost = await Promise.race([ending, live.ended.then(() => true)]);
  live.close();
  restoreTerminal();
  print([...tallies.values()], options.json === true);
  if (isLost) throw new UserError('the daemon stopped, and so did the counting.');
  return 0;
};

function count(record: MonitorRecord, tally: Tally | undefined): void {
  if (tally === undefined) return;
  if (record.kind === 'verdict' && tally.trial === undefined)
    tally.statistics.judged(record.code, record.down, record.passed, record.gap);
  if (record.kind !== 'input' || record.type !== EV_KEY) return;
  if (record.value === 2) tally.statistics.repeated(record.code);
  else tally.trial?.keyChanged(record.code, record.value, record.time);
}

function print(tallies: Tally[], isJson: boolean): void {
  for (const { trial } of tallies) trial?.finish();
  const reports = tallies
    .map(({ name, node, statistics }) => ({ name, node, ...statistics.report() }))
    .filter((report) => report.key_events_processed > 0);
  if (isJson) console.log(jsonLine(reports));
  else
    console.log(
      reports.map((report) => `"${printable(report.name)}" (${report.node})\n${reportText(report)}`).join('\n\n') ||
        'No key events.',
    );
}
