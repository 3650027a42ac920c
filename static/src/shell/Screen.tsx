import { Activity } from "../activity/Activity";
import { Board } from "../board/Board";
import { boot } from "../boot";
import { MoneyPage } from "../money/MoneyPage";
import { NoticesPage } from "../pages/NoticesPage";
import { ProductsPage } from "../pages/ProductsPage";
import { SettingsPage } from "../pages/SettingsPage";
import { StatementsPage } from "../pages/StatementsPage";
import { connection } from "../state/link";
import { isTrading, route } from "../state/route";
import { t } from "../text";
import { Ticket } from "../ticket/Ticket";
import { AccountStrip } from "./AccountStrip";
import { Banners } from "./Banners";
import { Header, SandboxBanner } from "./Header";
import { PhoneNav } from "./Nav";
import { Toasts } from "./Toasts";

export function Screen() {
  const page = route.value;
  return (
    <div class="screen" data-connection={connection.value}>
      {boot.sandbox && <SandboxBanner />}
      <Header />
      <AccountStrip />
      <Banners />
      <main>
        <h1 class="visually-hidden">{isTrading(page) ? t.nav.trade : t.nav[page]}</h1>
        {/* Hidden rather than removed, so that a search or a half-written order outlives a look elsewhere. */}
        <div class="desk" data-route={page} hidden={!isTrading(page)}>
          <Board />
          <Ticket />
          <Activity />
        </div>
        {page === "products" && <ProductsPage />}
        {page === "statements" && <StatementsPage />}
        {page === "money" && <MoneyPage />}
        {page === "notices" && <NoticesPage />}
        {page === "settings" && <SettingsPage />}
      </main>
      <PhoneNav />
      <Toasts />
    </div>
  );
}
