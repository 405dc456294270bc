// Kinds of race. Each is declared twice: as `racy`, which must be found, and as `mended`, which must pass.
import {
  delegate,
  describe,
  expectCall,
  expectEq,
  expectLe,
  fakeClock,
  mockFn,
  niceMock,
  onCall,
  rejects,
  resolves,
  spy,
  test,
} from 'tmock';

function kind(name, explore, body) {
  describe(name, { explore }, () => {
    test('racy', () => body(false));
    test('mended', () => body(true));
  });
}

function service(name, methods) {
  const made = niceMock(name);
  delegate(made, methods);
  return made;
}

function store(entries) {
  const data = new Map(Object.entries(entries));
  const fake = { get: async (key) => data.get(key), set: async (key, value) => void data.set(key, value) };
  return [service('db', fake), data];
}

function serially() {
  let tail = Promise.resolve();
  return (work) => {
    tail = tail.then(work);
    return tail;
  };
}

kind('StaleResult', true, async (isMended) => {
  const api = service('api', { search: async (text) => [`${text}pot`] });
  let [shown, latest] = [[], ''];
  const type = async (text) => {
    latest = text;
    const found = await api.search(text);
    if (!isMended || latest === text) shown = found;
  };
  await Promise.all([type('t'), type('tea')]);
  expectEq(shown, ['teapot']);
});

kind('LostUpdate', true, async (isMended) => {
  const [db, data] = store({ total: 0 });
  const rates = service('rates', { today: async () => 1 });
  const exclusively = isMended ? serially() : (work) => work();
  const add = (amount) => exclusively(async () => db.set('total', (await db.get('total')) + amount));
  const addForeign = async (amount) => add(amount * (await rates.today()) * (await rates.today()));
  await Promise.all([add(1), addForeign(2)]);
  expectEq(data.get('total'), 3);
});

kind('DoubleRefresh', true, async (isMended) => {
  const api = service('api', { get: async (_path, token) => (token === 'new' ? 200 : 401) });
  const auth = niceMock('auth');
  expectCall(auth.refresh).willOnce(resolves('new'));
  let [token, refreshing] = ['old', undefined];
  const refresh = async () => {
    token = await auth.refresh();
    refreshing = undefined;
  };
  const get = async (path) => {
    const used = token;
    if ((await api.get(path, used)) === 200) return;
    if (!isMended || used === token) refreshing ??= refresh();
    await refreshing;
  };
  await Promise.all([get('/a'), get('/b')]);
});

kind('ResultsInArrivalOrder', true, async (isMended) => {
  const api = service('api', { page: async (number) => number });
  const pages = [];
  const load = async (number) => {
    const page = await api.page(number);
    pages[isMended ? number : pages.length] = page;
  };
  await Promise.all([0, 1, 2, 3].map(load));
  expectEq(pages, [0, 1, 2, 3]);
});

kind('UseAfterClose', true, async (isMended) => {
  const link = service('link', { read: async () => 'data', close: async () => {} });
  const log = [];
  const reading = link.read().then((data) => log.push(data));
  const closing = (async () => {
    if (isMended) await reading;
    await link.close();
    log.push('closed');
  })();
  await Promise.all([reading, closing]);
  expectEq(log.at(-1), 'closed');
});

kind('SpinnerStopsEarly', true, async (isMended) => {
  const api = service('api', { user: async () => 'ann', orders: async () => [] });
  let [user, shown] = [undefined, undefined];
  const loadingUser = api.user().then((name) => {
    user = name;
  });
  await api.orders();
  if (isMended) await loadingUser;
  shown = user;
  expectEq(shown, 'ann');
});

kind('StaleCacheFill', true, async (isMended) => {
  const [db] = store({ name: 'old' });
  const cache = new Map();
  let version = 0;
  const read = async () => {
    const before = version;
    const value = await db.get('name');
    if (!isMended || before === version) cache.set('name', value);
  };
  const write = async () => {
    await db.set('name', 'new');
    version++;
    cache.delete('name');
  };
  await Promise.all([read(), write()]);
  expectEq(cache.get('name') ?? 'new', 'new');
});

kind('RollbackOverNewerValue', true, async (isMended) => {
  const save = mockFn('save', { strictness: 'nice' });
  onCall(save)
    .with('b')
    .willByDefault(rejects(new Error('refused')));
  onCall(save).with('c').willByDefault(resolves());
  let [shown, edits] = ['a', 0];
  const edit = async (value) => {
    const [before, number] = [shown, ++edits];
    shown = value;
    try {
      await save(value);
      shown = value;
    } catch {
      if (!isMended || number === edits) shown = before;
    }
  };
  await Promise.all([edit('b'), edit('c')]);
  expectEq(shown, 'c');
});

kind('CommitOfAGap', true, async (isMended) => {
  const worker = service('worker', { handle: async () => {} });
  const done = new Set();
  let committed = 0;
  const consume = async (offset) => {
    await worker.handle(offset);
    done.add(offset);
    if (!isMended) committed = Math.max(committed, offset);
    else while (done.has(committed + 1)) committed++;
    expectLe(committed, done.size);
  };
  await Promise.all([1, 2, 3].map(consume));
});

kind('LockOrder', true, async (isMended) => {
  const bank = service('bank', { check: async () => {} });
  const locks = { a: serially(), b: serially() };
  const transfer = (...accounts) => {
    const [first, second] = isMended ? accounts.toSorted() : accounts;
    return locks[first](() => bank.check(first).then(() => locks[second](() => {})));
  };
  await Promise.all([
    transfer('a', 'b'),
    bank
      .check('limit')
      .then(() => bank.check('owner'))
      .then(() => transfer('b', 'a')),
  ]);
});

kind('MissedWakeUp', true, async (isMended) => {
  const job = service('job', { prepare: async () => {}, run: async () => {} });
  let [isDone, wake] = [false, undefined];
  const waiting = job.prepare().then(async () => {
    if (isMended && isDone) return;
    await new Promise((resolve) => {
      wake = resolve;
    });
  });
  await job.run();
  isDone = true;
  wake?.();
  await waiting;
});

kind('WritesCross', { effects: true }, async (isMended) => {
  const [db, data] = store({});
  const inTurn = isMended ? serially() : (work) => work();
  await Promise.all(['draft', 'final'].map((text) => inTurn(() => db.set('text', text))));
  expectEq(data.get('text'), 'final');
});

kind('WriteNotAwaited', { effects: true }, async (isMended) => {
  const [db] = store({});
  const writing = db.set('name', 'ann');
  if (isMended) await writing;
  expectEq(await db.get('name'), 'ann');
});

kind('RetryAfterTimeOutPaysTwice', { timers: true }, async (isMended) => {
  fakeClock();
  const charges = new Set();
  const bank = service('bank', { charge: async (key) => charges.add(key) });
  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  for (let attempt = 0; attempt < 2; attempt++) {
    if (await Promise.race([bank.charge(isMended ? 'order' : `attempt ${attempt}`), sleep(1000)])) break;
    await sleep(500);
  }
  expectEq(charges.size, 1);
});

kind('SentBeforeSaved', true, async (isMended) => {
  const [db, mail] = [niceMock('db'), niceMock('mail')];
  const saved = expectCall(db.save).willOnce(resolves());
  expectCall(mail.render).willOnce(resolves('text'));
  expectCall(mail.send).afterSettled(saved).within(100);
  const saving = db.save();
  const text = await mail.render();
  if (isMended) await saving;
  mail.send(text);
});

kind('AcrossAnImmediate', true, async (isMended) => {
  const files = { read: async (name) => name };
  spy(files, 'read');
  let [shown, latest] = [undefined, undefined];
  const open = async (name) => {
    latest = name;
    const text = await files.read(name);
    if (!isMended || latest === name) shown = text;
  };
  const first = open('a');
  await new Promise(setImmediate);
  await Promise.all([first, open('b')]);
  expectEq(shown, 'b');
});
