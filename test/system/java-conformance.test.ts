import { javaSuite } from '../conformance/java';
import { coveringSample, SAMPLES } from '../conformance/sample';
import { conformanceSuite } from '../conformance/suite';

conformanceSuite(javaSuite(), coveringSample(SAMPLES.java));
