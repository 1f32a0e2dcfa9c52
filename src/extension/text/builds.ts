import path from 'node:path';
import { foldersUpFrom, isFile, isInside } from '../../files';

export interface BuildTool {
  command: string[];
  cwd: string;
}

const TOOLS = [
  { files: ['pom.xml'], program: 'mvn', wrapper: 'mvnw', args: ['verify'] },
  { files: ['build.gradle', 'build.gradle.kts'], program: 'gradle', wrapper: 'gradlew', args: ['build'] },
  { files: ['build.xml'], program: 'ant', args: [] },
];

/** The builds in the nearest folder that has any, from a file's own up to `top`. */
export function buildsNear(file: string, top = path.dirname(file)): BuildTool[] {
  const folders = foldersUpFrom(path.dirname(file)).filter((folder) => folder === top || isInside(folder, top));
  const suffixes = process.platform === 'win32' ? ['.cmd', '.bat'] : [''];
  const wrapperOf = (name: string | undefined): string | undefined =>
    name && folders.flatMap((folder) => suffixes.map((suffix) => path.join(folder, name + suffix))).find(isFile);
  const buildsIn = (cwd: string): BuildTool[] =>
    TOOLS.filter(({ files }) => files.some((name) => isFile(path.join(cwd, name)))).map(
      ({ program, wrapper, args }) => ({
        command: [wrapperOf(wrapper) ?? program, ...args],
        cwd,
      }),
    );
  return folders.map(buildsIn).find((builds) => builds.length > 0) ?? [];
}
