import { translated } from "../text";

export const words = translated({
  en: {
    title: "Push and sounds",
    purpose: "Get margin calls, fills and price alerts on this device, even with the browser closed.",
    turnOn: "Turn on push on this device",
    turnOff: "Turn off",
    isOn: "Push is on. It stops if you sign out on this device.",
    thisBrowser: "This browser",
    renewed: (time: string) => `Last opened ${time}`,
    unable:
      "This browser cannot take pushes. On an iPhone or iPad, choose Share, then Add to Home Screen, and open the screen from there.",
    blocked:
      "The browser does not allow notifications from this site. Allow them in its settings, and try again.",
    failed: "The browser could not subscribe. Leave private browsing, check the connection, and try again.",
    choose: "What reaches you",
    topic: "Notice",
    push: "Push",
    sound: "Sound",
    topics: { margin: "Margin", fills: "Fills", alerts: "Price alerts", other: "Other notices" },
    examples: {
      margin: "Calls, forced closes, expiry and lost stop-losses. Always on.",
      fills: "Orders filled, and trades corrected",
      alerts: "A price reaches your level",
      other: "Money, ended orders and sign-ins",
    },
    scope:
      "These choices hold on all your devices. Sounds play while the screen is open, once you have tapped it.",
    listen: "Hear the margin sound",
  },
  vi: {
    title: "Thông báo đẩy và âm thanh",
    purpose:
      "Nhận yêu cầu bổ sung ký quỹ, tin khớp lệnh và cảnh báo giá trên thiết bị này, kể cả khi đã đóng trình duyệt.",
    turnOn: "Bật thông báo đẩy trên thiết bị này",
    turnOff: "Tắt",
    isOn: "Đã bật thông báo đẩy. Thông báo sẽ dừng nếu Quý khách đăng xuất trên thiết bị này.",
    thisBrowser: "Trình duyệt này",
    renewed: (time) => `Mở lần cuối ${time}`,
    unable:
      "Trình duyệt này không nhận được thông báo đẩy. Trên iPhone hoặc iPad, Quý khách chọn Chia sẻ, rồi Thêm vào Màn hình chính, và mở từ đó.",
    blocked:
      "Trình duyệt chưa cho phép trang này gửi thông báo. Quý khách vui lòng cho phép trong phần cài đặt của trình duyệt rồi thử lại.",
    failed:
      "Trình duyệt chưa đăng ký được. Quý khách vui lòng thoát chế độ ẩn danh, kiểm tra kết nối rồi thử lại.",
    choose: "Chọn thông báo muốn nhận",
    topic: "Loại thông báo",
    push: "Thông báo đẩy",
    sound: "Âm thanh",
    topics: { margin: "Ký quỹ", fills: "Khớp lệnh", alerts: "Cảnh báo giá", other: "Thông báo khác" },
    examples: {
      margin: "Bổ sung ký quỹ, tất toán bắt buộc, đáo hạn, mất lệnh Cắt lỗ. Luôn bật.",
      fills: "Lệnh đã khớp, giao dịch được điều chỉnh",
      alerts: "Giá chạm mức Quý khách đã đặt",
      other: "Nộp rút tiền, lệnh kết thúc, đăng nhập",
    },
    scope:
      "Lựa chọn áp dụng trên mọi thiết bị của Quý khách. Âm thanh phát khi trang đang mở, sau lần chạm đầu tiên.",
    listen: "Nghe thử âm báo ký quỹ",
  },
});
