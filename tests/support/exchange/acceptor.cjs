// An exchange on the stock engine jspurefix, which checks each message by the standard dictionary.
// acceptor.py starts it, and sends it one JSON command a line. It has no status requests (35=H).
require("reflect-metadata");
const net = require("node:net");
const readline = require("node:readline");
const fix = require("jspurefix");

const { version, socket, sender, target, password, price } = JSON.parse(process.argv[2]);
const PORT = 9878;
const orders = new Map(); // By each ClOrdID that an order has had.
const [received, rejects, unsent] = [[], [], []];
let [session, numbers, reports, serial] = [null, null, null, 0];

function say(type, body) {
  if (session) session.keepAndSend(type, body);
  else unsent.push([type, body]);
}

function report(order, execType, more = {}) {
  const [instrument, size] = [{ Symbol: order.symbol }, { OrderQty: order.quantity }];
  const brokers = { NoContraBrokers: [{ ContraBroker: "ONE" }, { ContraBroker: "TWO" }] };
  const parties = ["FIRM", "DESK"].map((PartyID) => ({ PartyID, PartyIDSource: "D", PartyRole: 1 }));
  say("8", {
    ...(version === "4.2"
      ? { ExecTransType: "0", ...instrument, ...size }
      : { Instrument: instrument, OrderQtyData: size, Parties: { NoPartyIDs: parties } }),
    ...(more.LastPx === undefined ? {} : { ...brokers, ContraGrp: brokers }),
    OrderID: order.id,
    ClOrdID: order.ref,
    ExecID: `E${++serial}`,
    ExecType: execType,
    OrdStatus: order.status,
    Account: order.account,
    Side: order.side,
    Price: order.price,
    LeavesQty: "01".includes(order.status) ? order.quantity - order.filled : 0,
    CumQty: order.filled,
    AvgPx: 0,
    TransactTime: order.time,
    ...more,
  });
}

function fill(order, lots, at) {
  order.filled += lots;
  order.status = order.filled < order.quantity ? "1" : "2";
  report(order, version === "4.2" ? order.status : "F", { LastShares: lots, LastQty: lots, LastPx: Number(at) });
}

function take(type, view) {
  const [ref, previous] = [view.getString(11), view.getString(41)];
  const terms = () => ({ quantity: view.getTyped(38), price: view.getTyped(44) ?? undefined });
  let order = orders.get(previous);
  if (type === "D") {
    const [account, symbol, side, time] = [view.getString(1), view.getString(55), view.getString(54), view.getTyped(60)];
    order = { id: `O${++serial}`, ref, account, symbol, side, time, filled: 0, status: "0", ...terms() };
    if (account === "UNKNOWN") return report({ ...order, status: "8" }, "8", { Text: "Unknown account" });
    orders.set(ref, order);
    report(order, "0");
    if (view.getString(40) === "1") fill(order, order.quantity, price);
  } else if (type !== "F" && type !== "G") {
    say("j", { RefSeqNum: view.getTyped(34), RefMsgType: type, BusinessRejectReason: 3, Text: "Unsupported" });
  } else if (order && "01".includes(order.status)) {
    orders.set(ref, Object.assign(order, { ref }, type === "G" ? terms() : { status: "4" }));
    report(order, type === "G" ? "5" : "4", { OrigClOrdID: previous });
  } else {
    const about = { OrderID: order?.id ?? "NONE", OrdStatus: order?.status ?? "8", CxlRejReason: order ? 0 : 1 };
    say("9", { ...about, ClOrdID: ref, OrigClOrdID: previous, CxlRejResponseTo: type === "F" ? "1" : "2" });
  }
}

class Exchange extends fix.AsciiSession {
  constructor(config) {
    // The engine makes a session for each connection. These two stores outlive it.
    config.sessionStoreFactory = { create: (id) => (numbers ??= new fix.MemorySessionStore(id)) };
    super(config);
    this.store = reports ??= this.store;
    this.resender = new fix.FixMsgAsciiStoreResend(reports, config);
  }

  keepAndSend(type, body) {
    const keep = (_, { header }) => reports.put(new fix.FixMsgStoreRecord(type, new Date(), header.MsgSeqNum, body));
    this.send(type, body, keep);
  }

  onLogon(view) {
    return view.getString(8) === `FIX.${version}` && view.getString(version === "4.2" ? 96 : 554) === password;
  }

  onReady() {
    session = this;
    unsent.splice(0).forEach(([type, body]) => say(type, body));
  }

  onStopped() {
    if (session === this) session = null;
  }

  onApplicationMsg(type, view) {
    take(type, view);
  }

  onDecoded(type, text) {
    received.push(text);
  }

  onEncoded(type, text) {
    if (type === "3") rejects.push(text);
  }
}

class Launcher extends fix.SessionLauncher {
  makeFactory() {
    return { makeSession: (config) => new Exchange(config) };
  }
}

const COMMANDS = {
  state: () => ({ orders: [...new Set(orders.values())], received, rejects }),
  fill: (id, lots, at) => fill([...orders.values()].find((order) => order.id === id), lots, at),
  say,
  async newDay() {
    await Promise.all([numbers.reset(), reports.clear()]);
  },
};

const application = {
  type: "acceptor",
  name: "exchange",
  protocol: "ascii",
  dictionary: `qf${version.replace(".", "")}`,
  tcp: { host: "localhost", port: PORT },
};
const description = { SenderCompId: target, TargetCompID: sender, BeginString: `FIX.${version}`, HeartBtInt: 10 };
new Launcher(null, { application, ...description }, new fix.EmptyLogFactory()).exec();

// A socket file is the only way into this network namespace.
const bridge = net.createServer((near) => {
  const far = net.connect({ port: PORT, host: "127.0.0.1", noDelay: true });
  for (const [from, to] of [[near, far], [far, near]]) {
    from.on("error", () => to.destroy()).pipe(to);
  }
});

async function serve() {
  const isListening = () =>
    new Promise((tell) => {
      const probe = net.connect(PORT, "127.0.0.1");
      probe.on("error", () => tell(false)).on("connect", () => probe.end().resume().on("close", () => tell(true)));
    });
  while (!(await isListening())) await new Promise((go) => setTimeout(go, 50));
  await new Promise((go) => bridge.listen(socket, go));
  for await (const line of readline.createInterface({ input: process.stdin })) {
    const [name, ...given] = JSON.parse(line);
    console.log(JSON.stringify((await COMMANDS[name](...given)) ?? null));
  }
  process.exit();
}

serve();
