import { Activity } from "../activity/Activity";
import { AlertDialog } from "../alerts/AlertForm";
import { Board } from "../board/Board";
import { boot } from "../boot";
import { ChartPanel } from "../chart/ChartPanel";
import { Desk, Edge, OnceOpened } from "../desk/Desk";
import { connection } from "../state/link";
import { isTrading, route } from "../state/route";
import { t } from "../text";
import { Ticket } from "../ticket/Ticket";
import { AccountStrip } from "./AccountStrip";
import { Awaiting } from "./Awaiting";
import { Banners } from "./Banners";
import { Header, SandboxBanner } from "./Header";
import { PhoneNav } from "./Nav";
import { PAGES } from "./pages";
import { Shortcuts } from "./Shortcuts";
import { Toasts } from "./Toasts";

export function Screen() {
  const page = route.value;
  const Page = isTrading(page) ? null : PAGES[page];
  return (
    <div class="screen" data-page={page} data-connection={connection.value}>
      {boot.sandbox && <SandboxBanner />}
      <Header />
      <AccountStrip />
      <Banners />
      <Awaiting />
      <main>
        <h1 class="visually-hidden">{isTrading(page) ? t.nav.trade : t.nav[page]}</h1>
        <Desk>
          <OnceOpened pane="board">
            <Board />
            <Edge pane="board" />
          </OnceOpened>
          <OnceOpened pane="chart">
            <ChartPanel />
          </OnceOpened>
          <OnceOpened pane="ticket">
            <Edge pane="ticket" />
            <Ticket />
          </OnceOpened>
          <OnceOpened pane="activity">
            <Edge pane="activity" />
            <Activity />
          </OnceOpened>
        </Desk>
        {Page && <Page />}
      </main>
      <PhoneNav />
      <AlertDialog />
      <Shortcuts />
      <Toasts />
    </div>
  );
}
