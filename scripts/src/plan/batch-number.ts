import { oneLine } from '../system/strings';
import type { PlanBatch } from './types';

/** Commands take a bare number as the position, so that comes first, with the plan's own name where it differs. */
export const numberOf = ({ id, label, heading }: Pick<PlanBatch, 'id' | 'label' | 'heading'>): string =>
  label === String(id) ? label : `${id} (${oneLine(heading ?? label)})`;
