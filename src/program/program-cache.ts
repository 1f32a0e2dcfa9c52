import { Cache } from '../cache/cache';
import { hashOf } from '../cache/hash';
import { filesUnder, stampOf } from '../files';
import { packagePath } from '../package-path';

let buildStamp: string | undefined;

export interface ProgramCacheEntry<Value> {
  value: Value;
  /** Bulky data that is stored after the value, so that a reader that does not need it need not parse it. */
  appendix: Buffer;
}

/** Plain data that is kept from one launch of a stylesheet to the next. Another build of xslt-dap does not see it. */
export class ProgramCache {
  private readonly cache = new Cache();

  constructor(private readonly stylesheet: string) {}

  async read<Value>(name: string): Promise<ProgramCacheEntry<Value> | undefined> {
    const content = await this.cache.read('programs', this.keyOf(name));
    if (!content) return undefined;
    const end = content.indexOf('\n');
    return { value: JSON.parse(content.toString('utf8', 0, end)), appendix: content.subarray(end + 1) };
  }

  /** Stores an entry. A failure is ignored, because the engine already warns of a cache that cannot be written. */
  async write(name: string, value: unknown, appendix = ''): Promise<void> {
    const content = Buffer.from(`${JSON.stringify(value)}\n${appendix}`);
    await this.cache.write('programs', this.keyOf(name), content).catch(() => undefined);
  }

  private keyOf(name: string): string {
    buildStamp ??= stampOfBuild();
    return hashOf(buildStamp, this.stylesheet, name);
  }
}

/** Identifies this build of xslt-dap by its compiled code and the XSLT that it adds, as both shape a cache entry. */
function stampOfBuild(): string {
  const libraries = filesUnder(packagePath('src')).filter((file) => file.endsWith('.xsl'));
  const files = [packagePath('package.json'), ...filesUnder(packagePath('dist')), ...libraries];
  return hashOf(require(packagePath('package.json')).version, ...files.map((file) => `${file} ${stampOf(file)}`));
}
