import { boot } from "../boot";
import { route } from "../state/route";
import { language, t } from "../text";

export function SessionButtons({ look = "" }: { look?: string }) {
  const other = language === "vi" ? "en" : "vi";
  return (
    <form class="button-row" method="post" action="/language">
      <input type="hidden" name="csrfmiddlewaretoken" value={boot.csrfToken} />
      <input type="hidden" name="next" value={`/#${route.value}`} />
      <button class={`button ${look}`} name="language" value={other} lang={other}>
        {t.nav.otherLanguage}
      </button>
      <button class={`button ${look}`} formAction="/logout">
        {t.nav.signOut}
      </button>
    </form>
  );
}
