import { actionsWithin, allBindings, type Action, type Binding, type Profile } from '../../engine/core/profile.js';
import type { DeviceConfig } from '../device-config.js';
import type { Diagnostic } from '../syntax/diagnostics.js';

export interface Misfit {
  severity: Diagnostic['severity'];
  file: string;
  line: number | null;
  message: string;
  cure: string;
}

export function* actionsOf({
  profiles,
}: DeviceConfig): Generator<{ action: Action; binding: Binding; profile: Profile }> {
  for (const profile of profiles)
    for (const binding of allBindings(profile))
      for (const action of actionsWithin(binding.action)) yield { action, binding, profile };
}
