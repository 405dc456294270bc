// The path that docs/compat.md tells projects to map 'vitest' to.
import { expect, type Mock, vi } from 'vitest';

const mock: Mock<() => number> = vi.fn(() => 1);
expect(mock()).toBe(1);
// @ts-expect-error: the mock returns a number
mock.mockReturnValue('one');
