import type { DialectName } from '../launch/config';
import type { Stylesheet } from '../stylesheet/model';
import type { Dialect, DialectServices } from './xslt1/dialect';

export type { Dialect } from './xslt1/dialect';

/** Loads a dialect's code on demand, so that other launches do not pay for it. `saxon` needs none. */
export function newDialect(name: DialectName, host: DialectServices): Dialect | undefined {
  if (name === 'dotnet') {
    const { DotnetDialect }: typeof import('./dotnet/dialect') = require('./dotnet/dialect');
    return new DotnetDialect(host);
  }
  if (name === 'xsltproc') {
    const { XsltprocDialect }: typeof import('./xsltproc/dialect') = require('./xsltproc/dialect');
    return new XsltprocDialect(host);
  }
  if (name === 'xsltc' || name === 'xalan') {
    const { XalanDialect }: typeof import('./xalan/dialect') = require('./xalan/dialect');
    return new XalanDialect(name, host);
  }
  return undefined;
}

/** Warns of what .NET would refuse in a stylesheet that runs without its dialect. */
export function warnOfLaterThanDotnet(stylesheet: Stylesheet, warn: DialectServices['warn']): void {
  const { FUNCTIONS }: typeof import('./dotnet/functions') = require('./dotnet/functions');
  const { warnOfLaterXslt }: typeof import('./xslt1/later-xslt') = require('./xslt1/later-xslt');
  warnOfLaterXslt(stylesheet, { title: '.NET', functions: FUNCTIONS }, warn);
}
