import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { packagePath } from '../../src/package-path';

/** Debian's Xalan 2.7. */
export const XALAN_JARS = '/usr/share/java/xalan2.jar:/usr/share/java/serializer.jar';

export const FACTORIES = {
  xsltc: 'com.sun.org.apache.xalan.internal.xsltc.trax.TransformerFactoryImpl',
  xalan: 'org.apache.xalan.processor.TransformerFactoryImpl',
};

/** What the real processor makes of a source with each stylesheet. It is undefined where it fails. */
export function realResults(processor: keyof typeof FACTORIES, xml: string, stylesheets: string[], cwd: string) {
  const options = [
    '-XX:TieredStopAtLevel=1',
    '-Duser.language=en',
    '-Djdk.xml.xpathExprGrpLimit=0',
    '-Djdk.xml.xpathExprOpLimit=0',
    '-cp',
    XALAN_JARS,
  ];
  execFileSync(
    'java',
    [...options, packagePath('test', 'xalan', 'Transform.java'), FACTORIES[processor], xml, ...stylesheets],
    { cwd },
  );
  return stylesheets.map((file) => (fs.existsSync(`${file}.out`) ? fs.readFileSync(`${file}.out`, 'utf8') : undefined));
}
