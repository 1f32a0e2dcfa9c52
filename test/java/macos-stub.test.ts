// macOS has a /usr/bin/java even where no Java is installed. Its `java_home` tells whether one is.
import { spawnSync } from 'node:child_process';
import { expect, onTestFinished, test, vi } from 'vitest';
import { javaIn, javaPlaces } from '../../src/engine/java/java-places';

vi.mock('node:child_process', () => ({ spawnSync: vi.fn() }));
vi.mock('../../src/files', () => ({ findOnPath: () => '/usr/bin/java' }));

test('the stub is never taken for a Java, and the Java behind it is', () => {
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin');
  onTestFinished(() => platform.mockRestore());
  vi.stubEnv('JAVA_HOME', '');
  spawnSync.mockReturnValue({ status: 1, stdout: '' });
  expect(javaPlaces()).not.toContain('/usr/bin/java');
  spawnSync.mockReturnValue({ status: 0, stdout: '/Library/Java/jdk/Contents/Home\n' });
  expect(javaPlaces()[0]).toBe(javaIn('/Library/Java/jdk/Contents/Home'));
});
