import { describeLibrary } from './harness.js';

describeLibrary('muxleq', { wordSizes: [16, 32] });
