import { coveringSample } from '../conformance/sample';
import { SAXONJS_SAMPLE, saxonJsSuite } from '../conformance/saxonjs';
import { conformanceSuite } from '../conformance/suite';

// Two files share the cases, so that they run side by side.
conformanceSuite(
  saxonJsSuite,
  coveringSample(SAXONJS_SAMPLE).filter((_, index) => index % 2 === 0),
);
