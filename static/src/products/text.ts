import { translated } from "../text";

export const words = translated({
  en: {
    choose: "Product",
    all: "All products",
    venue: "Venue",
    initialMargin: "Initial margin, a lot",
    individualMargin: "Margin for an individual",
    organizationMargin: "Margin for an organisation",
    fee: "Fee, a lot and side",
    standardFee: "Standard fee, without your plan",
    orderLimit: "Largest order",
    priceLimit: "Price limit",
    settlement: "At expiry",
    sessions: (day: string) => `Sessions of ${day}, in Vietnam time`,
    modes: {
      normal: "Normal trading",
      closing_only: "Closing orders only, by MXV’s order",
      halted: "Halted by MXV",
    },
    settlements: {
      delivery: "Delivered, if you register.",
      cash: "Settled in cash.",
      trade: "It cannot be delivered: MXV closes what is still open.",
    },
    threeMonth:
      "Each day lists a contract due in three months. After that day it closes only by a quote order, and its profit can be withdrawn from its prompt date.",
    calendar: "Expiry calendar",
    calendarAdvice:
      "A position still open at its close-out time is closed for you at the market. Times are Vietnam’s.",
    passed: "Passed",
    registration: "Delivery registration",
  },
  vi: {
    choose: "Mặt hàng",
    all: "Tất cả mặt hàng",
    venue: "Sở giao dịch",
    initialMargin: "Ký quỹ ban đầu mỗi lot",
    individualMargin: "Ký quỹ cho cá nhân",
    organizationMargin: "Ký quỹ cho tổ chức",
    fee: "Phí mỗi lot mỗi chiều",
    standardFee: "Phí tiêu chuẩn, khi không có biểu phí riêng",
    orderLimit: "Hạn mức mỗi lệnh",
    priceLimit: "Biên độ giá",
    settlement: "Khi đáo hạn",
    sessions: (day) => `Các phiên ngày ${day}, giờ Việt Nam`,
    modes: {
      normal: "Giao dịch bình thường",
      closing_only: "Chỉ nhận lệnh đóng, theo yêu cầu của MXV",
      halted: "MXV tạm ngừng giao dịch",
    },
    settlements: {
      delivery: "Giao nhận hàng, nếu Quý khách đăng ký.",
      cash: "Thanh toán bằng tiền.",
      trade: "Không được giao nhận: MXV đóng các vị thế còn mở.",
    },
    threeMonth:
      "Mỗi ngày niêm yết một hợp đồng đáo hạn sau ba tháng. Sau ngày đó chỉ đóng được bằng lệnh báo giá, và lãi chỉ được rút từ ngày đáo hạn.",
    calendar: "Lịch đáo hạn",
    calendarAdvice:
      "Vị thế còn mở khi đến hạn sẽ bị tất toán theo giá thị trường. Thời gian tính theo giờ Việt Nam.",
    passed: "Đã qua",
    registration: "Đăng ký giao nhận",
  },
});
