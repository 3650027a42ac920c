import { call, explain } from "../api/client";
import type { Device } from "../api/logins";
import type { Page } from "../api/types";
import { toast } from "../state/toasts";
import { moment, NONE, t } from "../text";
import { LoadFailed } from "../ui/FeedEnd";
import { type Column, Table } from "../ui/Table";
import { Tag } from "../ui/Tag";
import { useResource } from "../ui/useResource";
import { security } from "./text";

const nameOf = (device: Device) => device.name || security.kinds[device.kind];

const FACTS: Column<Device>[] = [
  { label: security.device, kind: "lead", cell: (row) => <strong class="device">{nameOf(row)}</strong> },
  { label: security.kind, kind: "aside", cell: (row) => <Tag>{security.kinds[row.kind]}</Tag> },
  { label: security.created, cell: (row) => moment(row.created) },
  { label: security.lastUsed, cell: (row) => (row.last_used ? moment(row.last_used) : NONE) },
];

/** The list is read again when `version` changes. */
export function Devices({ version }: { version: unknown }) {
  const { value, problem, retry } = useResource<Page<Device>>("auth/devices?limit=500", version);

  async function revoke(device: Device) {
    const { problem } = await call("DELETE", `auth/devices/${device.id}`);
    if (problem && problem.status !== 404)
      toast({ tone: "bad", title: security.devices, text: explain(problem) });
    retry();
  }

  const actions: Column<Device> = {
    label: t.common.actions,
    kind: "actions",
    cell: (row) =>
      row.current ? (
        <Tag tone="accent">{security.thisBrowser}</Tag>
      ) : (
        <button
          class="button small"
          aria-label={`${security.revoke}: ${nameOf(row)}`}
          onClick={(event) => event.detail > 1 || revoke(row)}
        >
          {security.revoke}
        </button>
      ),
  };
  if (!value) return problem ? <LoadFailed retry={retry} /> : <p class="empty">{t.common.loading}</p>;
  return (
    <Table
      label={security.devices}
      columns={[...FACTS, actions]}
      rows={value.results}
      keyOf={(row) => row.id}
    />
  );
}
