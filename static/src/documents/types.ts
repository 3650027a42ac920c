export interface Version {
  id: number;
  kind: "contract" | "privacy";
  title: string;
}

export interface Agreement extends Version {
  language: string;
  text: string;
}

export interface Acceptance {
  id: number;
  agreement: Version;
  time: string;
}

export interface PhoneOrder {
  id: number;
  act: string;
  summary: string;
  order: number | null;
  order_status: string | null;
  channel: string;
  words: string;
  time: string;
  status: "unconfirmed" | "confirmed" | "disputed" | "resolved";
  objection: string;
  answer: string;
}

export interface DataRequest {
  id: number;
  kind: "access" | "correction" | "withdrawal" | "erasure";
  text: string;
  status: "received" | "acknowledged" | "done" | "refused";
  received_on: string;
  due: string;
  answer: string;
}
