import { Editor } from './editor';
import { forgetCompiled, sideBySide, xslt3 } from './measure';
import { limit, race } from './report';
import { records, workload } from './workloads';

export async function small(): Promise<void> {
  const launch = { stylesheet: workload('loop.xsl'), xml: records(10) };
  const uncached = (): Promise<number> => {
    forgetCompiled();
    return Editor.firstStop(launch);
  };
  const plain = (): ReturnType<typeof xslt3> => xslt3(`-xsl:${launch.stylesheet}`, `-s:${launch.xml}`);
  const [baseline, first, cached] = await sideBySide(5, plain, uncached, () => Editor.firstStop(launch));
  await race('Small stylesheet, first launch to first stop, against a whole run', first, baseline, 1.7);
  await race('The same, cached', cached, baseline, 2);

  const [, editor] = await Editor.timeToStop(launch);
  const { step, evaluation } = await editor.interact();
  await editor.close();
  limit('Small stylesheet, step with stack and locals', step, 20);
  limit('Small stylesheet, evaluation', evaluation, 30);
}
