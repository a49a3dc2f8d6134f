import type { Settings } from '../emit/plan.ts';
import type { Cache } from '../../base/cache/cache.ts';
import type { Job } from '../config/job.ts';
import type { Reporter } from '../../base/errors/reporter.ts';

/** The state that all steps of one build share. */
export interface Workspace {
  job: Job;
  settings: Settings;
  cache: Cache;
  reporter: Reporter;
}
