import "./documents.css";

import { Accepted, ToAccept } from "./Agreements";
import { PersonalData } from "./PersonalData";
import { PhoneOrders } from "./PhoneOrders";

export function DocumentsPage() {
  return (
    <div class="sheet documents">
      <ToAccept />
      <PhoneOrders />
      <Accepted />
      <PersonalData />
    </div>
  );
}
