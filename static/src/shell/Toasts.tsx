import { dismiss, toasts } from "../state/toasts";
import { t } from "../text";
import { Icon } from "../ui/Icon";

export function Toasts() {
  return (
    <div class="toasts" role="log" aria-live="polite">
      {toasts.value.map(({ id, tone, title, text }) => (
        <div key={id} class={`toast ${tone}`}>
          <div>
            <strong>{title}</strong>
            {text && <p>{text}</p>}
          </div>
          <button class="button quiet small" aria-label={t.common.dismiss} onClick={() => dismiss(id)}>
            <Icon name="close" />
          </button>
        </div>
      ))}
    </div>
  );
}
