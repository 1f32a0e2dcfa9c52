import { coveringSample, SAMPLES } from '../conformance/sample';
import { saxonJsSuite } from '../conformance/saxonjs';
import { conformanceSuite } from '../conformance/suite';

// Two files share the cases, so that they run side by side.
conformanceSuite(
  saxonJsSuite,
  coveringSample(SAMPLES.saxonJs).filter((_, index) => index % 2 === 0),
);
