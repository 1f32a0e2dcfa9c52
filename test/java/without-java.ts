import os from 'node:os';
import path from 'node:path';

/** The environment variables with which no Java is found, on any machine. */
export const withoutJava = () => ({
  PATH: '',
  JAVACMD: undefined,
  JAVA_HOME: undefined,
  XSLT_DAP_JAVA_HOMES: undefined,
  HOMEBREW_PREFIX: path.join(os.tmpdir(), 'no-homebrew'),
});
