// Every Node process of a build loads this file first, so it does no more than wait for SaxonJS.
import Module from 'node:module';

type Load = (request: string, ...rest: unknown[]) => unknown;
const loader = Module as unknown as { _load: Load };
const plainLoad = loader._load;
const SAXONJS = /^(saxon-js|saxonjs-he)$|[\\/](saxon-js|saxonjs-he)[\\/]SaxonJS\dN\.js$/;

// Node has no public hook that sees the exports of a CommonJS module, whether it is required or imported.
loader._load = function (this: unknown, request, ...rest) {
  const loaded = plainLoad.call(this, request, ...rest);
  if (!SAXONJS.test(request)) return loaded;
  loader._load = plainLoad;
  const isCommand = /[\\/]xslt3(-he)?[\\/]xslt3\.js$/.test((rest[0] as Module | undefined)?.filename ?? '');
  if (isCommand) (require('./xslt3') as typeof import('./xslt3')).recordXslt3();
  else (require('./transform') as typeof import('./transform')).recordTransforms(loaded as never);
  return loaded;
};
