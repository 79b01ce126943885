import { BlueBranchError } from '@blue-branch/graph';

/** Redis does not answer, refuses the login, or is set up in a way that would lose work. */
export class RedisError extends BlueBranchError {
  override name = 'RedisError';
}
