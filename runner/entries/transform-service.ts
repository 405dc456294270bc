// The program of the transform service.

import { loadTransformer } from '../dialects/transformers.ts';
import { serveTransforms } from '../transforms/service/serve.ts';

serveTransforms(loadTransformer);
