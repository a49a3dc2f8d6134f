import { createRequire } from 'node:module';
import type * as Winston from 'winston';
import { ConfigError, FaultsError, type Fault } from './errors.ts';
import { once } from '../timing/compute-once.ts';
import { show } from '../options/validate.ts';

const LEVELS = ['error', 'warn', 'info', 'http', 'verbose', 'debug', 'silly'];

/** Collects a build's warnings and errors, and passes them to the user's logger. */
export class Reporter {
  private readonly warned = new Set<string>();
  private readonly faults: Fault[] = [];
  private readonly options: Winston.LoggerOptions & { level: string };

  private readonly onWarning: ((message: string) => void) | undefined;

  constructor(options: Winston.LoggerOptions = {}, onWarning?: (message: string) => void) {
    this.onWarning = onWarning;
    this.options = { ...options, level: options.level ?? 'warn' };
    const levels = options.levels ? Object.keys(options.levels) : LEVELS;
    if (options.level !== undefined && !levels.includes(options.level)) {
      throw new ConfigError(
        `The option "loggerOptions.level" cannot be ${show(options.level)}: expected ${levels.join(', ')}.`,
      );
    }
  }

  readonly logger = once((): Winston.Logger => {
    const winston = createRequire(import.meta.url)('winston') as typeof Winston;
    return winston.createLogger({
      format: winston.format.printf(({ level, message }) => line(level, String(message))),
      transports: [new winston.transports.Console({ stderrLevels: LEVELS })],
      ...this.options,
    });
  });

  get warnings(): string[] {
    return [...this.warned];
  }

  warn(message: string): void {
    if (this.warned.has(message)) return;
    this.warned.add(message);
    this.log('warn', message);
  }

  info(message: string): void {
    this.log('info', message);
  }

  /** Reports an icon that will be missing: as a warning, or as an error in strict mode. */
  miss(message: string, strict: boolean): void {
    if (strict) this.fault(message);
    else this.warn(message);
  }

  fault(message: string, icon?: Fault['icon']): void {
    this.faults.push({ message, icon });
  }

  /** Throws all collected errors together, so that one run shows every problem. */
  throwFaults(): void {
    if (this.faults.length > 0) throw new FaultsError(this.faults);
  }

  private log(level: 'warn' | 'info', message: string): void {
    const { level: threshold, silent, ...custom } = this.options;
    if (silent) return;
    // winston takes longer to load than a small build takes, so plain logging does without it.
    if (Object.keys(custom).length > 0) this.logger().log(level, message);
    else if (LEVELS.indexOf(level) > LEVELS.indexOf(threshold)) return;
    else if (level === 'warn' && this.onWarning) this.onWarning(message);
    else console.warn(line(level, message));
  }
}

function line(level: string, message: string): string {
  return `[iconweld] ${level}: ${message}`;
}
