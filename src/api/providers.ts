import { run } from '../core/build.ts';
import { builtInSpec, SOURCE_SPEC, type OptionsOf } from '../core/config/job-of-config.ts';
import type { SourceSpec } from '../core/config/job.ts';
import { buildOptions, sourceOptions, type ProviderOptions } from '../core/config/options.ts';
import { parseOptions, show } from '../base/options/validate.ts';
import { ConfigError } from '../base/errors/errors.ts';
import type { Catalogue, ProviderContext } from '../providers/contract.ts';
import { placedByOwnOptions } from '../providers/placed-icons.ts';
import type { SourceId } from '../providers/registry.ts';
import { resultOf, type MakeFontResult } from './make-font-result.ts';
import { checkedOutDir } from './out-dir.ts';

/** Some icons of one source. To add a source, extend this and implement `open`. */
export abstract class Provider<Options extends ProviderOptions = ProviderOptions> {
  /** Undefined when the source lists no icons, and a scan chooses them. */
  readonly icons: readonly string[] | undefined;
  readonly options: Readonly<Options>;

  constructor(icons?: readonly string[], options?: Options) {
    if (
      icons !== undefined &&
      !(Array.isArray(icons) && icons.every((name) => typeof name === 'string'))
    ) {
      throw new ConfigError(`${new.target.name} takes an array of icon names, not ${show(icons)}.`);
    }
    this.icons = icons && [...icons];
    this.options = options ?? ({} as Options);
  }

  /** Called once in each build. */
  abstract open(context: ProviderContext): Catalogue | Promise<Catalogue>;

  /** Builds this source alone, into `<outputDir>/<fontFileName>/`. */
  async makeFonts(outputDir = './output'): Promise<MakeFontResult> {
    const spec = this[SOURCE_SPEC]();
    const options = parseOptions(buildOptions, spec.options, spec.label);
    const job = { cwd: process.cwd(), sources: [spec], options, combined: false, warnings: [] };
    return resultOf(await run(job, checkedOutDir(outputDir)));
  }

  [SOURCE_SPEC](): SourceSpec {
    const { icons, options } = this;
    const label = this.constructor.name;
    return {
      label,
      icons,
      options,
      open: (_, context) => placedByOwnOptions(this.open(context), options, label, context),
    };
  }
}

abstract class BuiltInProvider<Id extends SourceId> extends Provider<OptionsOf<Id>> {
  protected abstract readonly id: Id;

  open(context: ProviderContext): Catalogue | Promise<Catalogue> {
    const { open, ownOptions = {}, label } = this.builtIn();
    return open(
      parseOptions({ ...ownOptions, styles: sourceOptions.styles }, this.options, label),
      context,
    );
  }

  override [SOURCE_SPEC](): SourceSpec {
    return {
      ...this.builtIn(),
      isSubclass: this.open !== BuiltInProvider.prototype.open,
      open: (_, context) => this.open(context),
    };
  }

  private builtIn(): SourceSpec {
    return builtInSpec(this.id, this.constructor.name, this.icons, this.options);
  }
}

/** Font Awesome 5, 6 or 7, from `@fortawesome/fontawesome-free` or `@fortawesome/fontawesome-pro`. */
export class FaFreeProvider extends BuiltInProvider<'fa'> {
  protected readonly id = 'fa';
}

/** Font Awesome 4, from `font-awesome`. */
export class Fa4Provider extends BuiltInProvider<'fa4'> {
  protected readonly id = 'fa4';
}

/** Material Design Icons, from `@mdi/font`. */
export class MdiProvider extends BuiltInProvider<'mdi'> {
  protected readonly id = 'mdi';
}

/** Bootstrap Icons, from `bootstrap-icons`. */
export class BiProvider extends BuiltInProvider<'bi'> {
  protected readonly id = 'bi';
}

/** Google's Material Icons, from `material-icons`. */
export class MiProvider extends BuiltInProvider<'mi'> {
  protected readonly id = 'mi';
}

/** Google's Material Symbols, from `material-symbols`. */
export class MsProvider extends BuiltInProvider<'ms'> {
  protected readonly id = 'ms';
}

/** An Iconify set, from `@iconify-json/<set>`. */
export class IconifyProvider extends BuiltInProvider<'iconify'> {
  protected readonly id = 'iconify';
}

/** SVG files. */
export class SvgProvider extends BuiltInProvider<'svg'> {
  protected readonly id = 'svg';
}

/** The icons of an existing font. */
export class FontProvider extends BuiltInProvider<'font'> {
  protected readonly id = 'font';
}
