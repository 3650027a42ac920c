// The shapes of the routes under auth/.

export interface SecondFactor {
  enrolled: boolean;
  recovery_codes_left: number;
}

export interface Enrolment {
  secret: string;
  uri: string;
  qr_code: string;
}

export interface RecoveryCodes {
  recovery_codes: string[];
}

export interface Device {
  id: number;
  kind: "browser" | "token";
  name: string;
  created: string;
  last_used: string | null;
  current: boolean;
}
