import { translated } from "../text";

export const words = translated({
  en: {
    closeOut: "Closed for you from",
    forDelivery: "Lots for delivery",
    levelsAdvice:
      "The account reaches each level at these prices, if no other price moves. A dash is a level that no price reaches.",
    deliveryAdvice: (until: string) =>
      `Only if you mean to take or make delivery of the goods: register by ${until}. Those lots hold a higher margin from first notice.`,
    register: "Register for delivery",
    registered: (lots: string) => `Registered for delivery: ${lots}.`,
    quoteAdvice: "This contract has left the screen. We get a price from MXV and close it for you.",
    askForQuote: "Ask for a quote order",
    quoteAsked: (lots: string) => `We are getting a price for ${lots}.`,
    withdraw: "Take it back",
    close: "Close…",
    ifPricesMove: "If prices move",
    delivery: "Physical delivery",
    review: "See what it costs",
    valueAt: (price: string) => `The goods, at ${price}`,
    marginFrom: (day: string) => `Margin from ${day}`,
    agreeToTake: "I mean to receive the goods, and to pay for them in full.",
    agreeToMake: "I have the goods, and mean to deliver them.",
  },
  vi: {
    closeOut: "Tất toán bắt buộc từ",
    forDelivery: "Số lot giao nhận",
    levelsAdvice:
      "Tài khoản chạm từng mức tại các giá này, nếu các giá khác không đổi. Dấu gạch là mức mà giá không thể chạm tới.",
    deliveryAdvice: (until) =>
      `Chỉ khi Quý khách muốn giao hoặc nhận hàng thật: vui lòng đăng ký trước ${until}. Số lot này phải ký quỹ cao hơn kể từ ngày thông báo đầu tiên.`,
    register: "Đăng ký giao nhận",
    registered: (lots) => `Đã đăng ký giao nhận: ${lots}.`,
    quoteAdvice:
      "Hợp đồng này không còn trên bảng giá. Chúng tôi sẽ lấy giá từ MXV và đóng vị thế cho Quý khách.",
    askForQuote: "Yêu cầu lệnh báo giá",
    quoteAsked: (lots) => `Chúng tôi đang lấy giá cho ${lots}.`,
    withdraw: "Rút lại",
    close: "Đóng vị thế…",
    ifPricesMove: "Nếu giá biến động",
    delivery: "Giao nhận hàng thật",
    review: "Xem giá trị lô hàng",
    valueAt: (price) => `Tiền hàng, giá ${price}`,
    marginFrom: (day) => `Ký quỹ từ ${day}`,
    agreeToTake: "Tôi muốn nhận hàng thật và sẽ thanh toán đủ tiền hàng.",
    agreeToMake: "Tôi có hàng và muốn giao hàng thật.",
  },
});
