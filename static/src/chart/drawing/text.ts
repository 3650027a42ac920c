import { translated } from "../../text";

export const words = translated({
  en: {
    title: "Draw",
    tools: {
      trend: "Trend line",
      ray: "Ray",
      level: "Level",
      vertical: "Vertical line",
      channel: "Channel",
      fibonacci: "Fibonacci retracement",
      box: "Rectangle",
      note: "Note",
    },
    inks: { 1: "Blue", 2: "Orange", 3: "Purple", 4: "Teal", 7: "Grey" },
    text: "Text",
    magnet: "Snap to the bars",
    undo: "Undo",
    remove: "Delete the drawing",
    removeAll: "Delete all drawings",
    done: "Done",
  },
  vi: {
    title: "Vẽ",
    tools: {
      trend: "Đường xu hướng",
      ray: "Tia",
      level: "Đường ngang",
      vertical: "Đường dọc",
      channel: "Kênh giá",
      fibonacci: "Fibonacci thoái lui",
      box: "Hình chữ nhật",
      note: "Ghi chú",
    },
    inks: { 1: "Xanh dương", 2: "Cam", 3: "Tím", 4: "Xanh ngọc", 7: "Xám" },
    text: "Nội dung",
    magnet: "Bắt dính vào nến",
    undo: "Hoàn tác",
    remove: "Xóa hình vẽ",
    removeAll: "Xóa mọi hình vẽ",
    done: "Xong",
  },
});
