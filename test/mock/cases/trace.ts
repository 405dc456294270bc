import { expectCall, mockFn, test } from 'tmock';

test('traced', () => {
  const [wanted, other] = [mockFn('wanted'), mockFn('other')];
  expectCall(wanted).with(1);
  wanted(1);
  other('a');
});
