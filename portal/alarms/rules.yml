# Prometheus alert rules for the portal's /metrics. Name this file under `rule_files`.
groups:
  - name: portal
    rules:
      - alert: PortalNotScraped
        expr: absent(portal_up)
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: The portal gives no metrics, so no other alert can fire.
          action: Check the web role, and the bearer token that Prometheus sends.

      - alert: PortalPartDown
        expr: portal_up == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.part }} is down or late."
          action: Read that part's log, and restart it.

      - alert: PortalOrdersSlow
        expr: portal_order_latency_seconds{quantile="0.99"} > 2
        labels: {severity: warning}
        annotations:
          summary: One order in a hundred waits over 2 s for the exchange's answer.
          action: Check the gateway's load and the exchange link.

      - alert: PortalOutboxLate
        expr: portal_outbox_age_seconds > 10
        labels: {severity: critical}
        annotations:
          summary: A request to the exchange has been {{ $labels.state }} for over 10 s.
          action: Read the gateway's log.

      - alert: PortalPricesStale
        expr: portal_stale_prices > 0
        labels: {severity: critical}
        annotations:
          summary: "Held contracts with a stale price: {{ $value }}."
          action: Mend the feed, or push prices. Nothing is force-closed on a stale price.

      - alert: PortalPriceFault
        expr: portal_price_faults > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Contracts with no live price from CQG ({{ $labels.cause }}): {{ $value }}."
          action: The back office's first page gives the remedy.

      - alert: PortalPriceHeld
        expr: portal_held_prices > 0
        for: 10s
        labels: {severity: critical}
        annotations:
          summary: "Held prices: {{ $value }}."
          action: Have risk staff accept each if it is right, or mend the feed.

      - alert: PortalMarginCallUndelivered
        expr: portal_undelivered_calls > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Margin call messages not sent: {{ $value }}."
          action: Phone those customers. Deliveries, in the back office, shows the last error.

      - alert: PortalAlarmUndelivered
        expr: portal_undelivered_alarms > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Alarms for staff not sent: {{ $value }}."
          action: Call risk staff. Alarms, in the back office, shows the last error.

      - alert: PortalBreakOpen
        expr: portal_open_breaks > 0
        labels: {severity: warning}
        annotations:
          summary: "Disagreements with the exchange: {{ $value }}."
          action: Have a dealer or risk staff resolve them.

      - alert: PortalOrderStuck
        expr: portal_stuck_orders > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Orders that hold margin until their break is resolved: {{ $value }}."
          action: Have a dealer or risk staff resolve the breaks.

      - alert: PortalForcedCloseInDoubt
        expr: portal_forced_closes_in_doubt > 0
        labels: {severity: critical}
        annotations:
          summary: "Forced closes held up by an order in doubt: {{ $value }}."
          action: Call risk staff.

      - alert: PortalDayCloseOverdue
        expr: portal_day_close_overdue == 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: A trade date has ended and is not closed.
          action: The back office's first page names the settlement prices that it waits for.
