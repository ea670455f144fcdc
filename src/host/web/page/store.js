// The browser's database (IndexedDB), which holds *records*: texts under names.
//
// All records are kept in memory too. What the database refuses stays there, and is tried again
// with the next write. In a set of changes, null stands for a record that is deleted.

class Store {
  records = new Map();
  // The changes that the database has not accepted yet.
  #unwritten = new Map();
  #database = null;
  // The database's stamp when this tab was last up to date. Each write leaves a new random stamp,
  // so that one small read tells whether another tab has written.
  #stamp;
  #hasFailed = false;
  #onWarning;

  constructor(onWarning) {
    this.#onWarning = onWarning;
  }

  // Whether leaving the page would lose something.
  get isBehind() {
    return this.#hasFailed && this.#unwritten.size > 0;
  }

  // Reads all records. It also writes, since a full store should be known before any work is done.
  async open() {
    await this.changesByOthers();
    this.write({});
  }

  // Takes in what other tabs have written, and returns those changes.
  async changesByOthers() {
    const changes = {};
    const found = await this.#read().catch(() => null);
    if (!found) return changes;
    for (const key of new Set([...this.records.keys(), ...found.keys()])) {
      if (!this.#unwritten.has(key) && found.get(key) !== this.records.get(key)) {
        changes[key] = found.get(key) ?? null;
      }
    }
    this.#apply(changes);
    return changes;
  }

  // Writes the changes, with any that failed before. A failure is shown as a warning.
  async write(changes) {
    this.#apply(changes);
    for (const [key, value] of Object.entries(changes)) this.#unwritten.set(key, value);
    const batch = new Map(this.#unwritten);
    try {
      await this.#transact('readwrite', (records, stamps) => {
        const stamp = Math.random();
        const last = stamps.get('last');
        last.onsuccess = () => {
          // If another tab has written in between, the old stamp stays, so that the next read sees
          // it.
          if (last.result === this.#stamp) this.#stamp = stamp;
        };
        stamps.put(stamp, 'last');
        for (const [key, value] of batch) {
          if (value === null) records.delete(key);
          else records.put(value, key);
        }
      });
      for (const [key, value] of batch) {
        if (this.#unwritten.get(key) === value) this.#unwritten.delete(key);
      }
      this.#hasFailed = false;
      this.#onWarning('');
    } catch (error) {
      const cause = error?.name === 'QuotaExceededError' ? "This browser's store is full" : 'This browser keeps nothing for this page';
      this.#hasFailed = true;
      this.#onWarning(`${cause}, so your work lasts only while the page is open. Download it before you leave.`);
    }
  }

  #apply(changes) {
    for (const [key, value] of Object.entries(changes)) {
      if (value === null) this.records.delete(key);
      else this.records.set(key, value);
    }
  }

  // Returns all records, or nothing if no other tab has written.
  async #read() {
    let keys;
    let values;
    await this.#transact('readonly', (records, stamps) => {
      const last = stamps.get('last');
      last.onsuccess = () => {
        if (last.result === this.#stamp) return;
        this.#stamp = last.result;
        keys = records.getAllKeys();
        values = records.getAll();
      };
    });
    return keys && new Map(keys.result.map((key, place) => [key, values.result[place]]));
  }

  // Calls `use` with the records and the stamps in one transaction, and waits for that to end.
  async #transact(mode, use) {
    const database = await (this.#database ??= Store.#connect());
    try {
      const transaction = database.transaction(['records', 'stamps'], mode);
      await new Promise((resolve, reject) => {
        transaction.oncomplete = resolve;
        transaction.onabort = () => reject(transaction.error);
        use(transaction.objectStore('records'), transaction.objectStore('stamps'));
      });
    } catch (error) {
      // A tablet may close the connection of a tab in the background.
      this.#database = null;
      throw error;
    }
  }

  static #connect() {
    return new Promise((resolve, reject) => {
      const request = indexedDB.open('germane', 1);
      request.onupgradeneeded = () => {
        request.result.createObjectStore('records');
        request.result.createObjectStore('stamps');
      };
      request.onsuccess = () => resolve(request.result);
      request.onerror = () => reject(request.error);
      setTimeout(reject, 10000);
    });
  }
}

// Where the user is in this tab. It outlives a reload, and losing it loses no work.
const bookmark = {
  key: `germane ${location.pathname}`,
  latest: null,
  get() {
    try {
      return this.latest ?? sessionStorage.getItem(this.key);
    } catch {
      return null;
    }
  },
  set(text) {
    this.latest = text;
    try {
      sessionStorage.setItem(this.key, text);
    } catch {
      // The store's warning has said that nothing is kept.
    }
  },
};
