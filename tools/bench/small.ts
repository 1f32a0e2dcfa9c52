import { Editor } from './editor';
import { forgetCompiled, sideBySide, xslt3 } from './measure';
import { limit, ratio } from './report';
import { records, workload } from './workloads';

export async function small(): Promise<void> {
  const launch = { stylesheet: workload('loop.xsl'), xml: records(10) };
  const uncached = (): Promise<number> => {
    forgetCompiled();
    return Editor.firstStop(launch);
  };
  const plain = (): ReturnType<typeof xslt3> => xslt3(`-xsl:${launch.stylesheet}`, `-s:${launch.xml}`);
  const [baseline, first, cached] = await sideBySide(5, plain, uncached, () => Editor.firstStop(launch));
  ratio('Small stylesheet, first launch to first stop, against a whole run', first.ms, baseline.ms, 2);
  ratio('The same, cached', cached.ms, baseline.ms, 2);

  const [, editor] = await Editor.timeToStop(launch);
  const { step, evaluation } = await editor.interact();
  await editor.close();
  limit('Small stylesheet, step with stack and locals', step, 20);
  limit('Small stylesheet, evaluation', evaluation, 30);
}
