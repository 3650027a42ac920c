export type ContactField = "email" | "phone";

export interface PendingContact {
  field: ContactField;
  address: string;
  status: "queued" | "sent" | "failed";
  expires: string;
}

export interface Profile {
  name: string;
  id_kind: "citizen_id" | "passport" | "business_registration";
  id_number: string;
  date_of_birth: string | null;
  representative: string;
  email: string;
  phone: string;
  address: string;
  can_change_phone: boolean;
  pending: PendingContact[];
}
