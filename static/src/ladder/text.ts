import { translated } from "../text";

export const words = translated({
  en: {
    title: "Price ladder",
    prices: "Prices",
    centre: "Centre on the market",
    noPrice: "This contract has no price yet.",
  },
  vi: {
    title: "Thang giá",
    prices: "Các mức giá",
    centre: "Về giá thị trường",
    noPrice: "Hợp đồng này chưa có giá.",
  },
});
