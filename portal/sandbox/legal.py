"""Sample texts for a live sandbox. They show the pages, and are no model for a real contract."""

from django.db import transaction

from accounts.agreements import services
from accounts.agreements.models import Agreement
from accounts.customers.models import Account
from accounts.users.models import User
from trading.privacy import services as privacy
from trading.privacy.models import DataRequest

_TEXTS = {
    Agreement.Kind.CONTRACT: (
        """VĂN BẢN MẪU của môi trường thử nghiệm, không có giá trị pháp lý.

        Điều 1. Phạm vi ủy thác
        Khách hàng ủy thác cho Công ty đặt lệnh mua bán hàng hóa qua Sở Giao dịch Hàng hóa Việt Nam.

        Điều 2. Lệnh
        Công ty chỉ đặt, sửa hoặc hủy lệnh theo yêu cầu của Khách hàng và lưu lại từng yêu cầu.
        Lệnh đặt qua điện thoại được Khách hàng xác nhận lại sau đó.

        Điều 3. Ký quỹ và phí
        Khách hàng duy trì đủ ký quỹ và trả phí theo biểu phí. Nếu thiếu ký quỹ, Công ty được đóng vị thế.""",
        """A SAMPLE for the sandbox, with no legal force.

        Article 1. What is entrusted
        The Customer entrusts the Company with orders on the Mercantile Exchange of Vietnam.

        Article 2. Orders
        The Company places, changes or cancels an order only as instructed, and keeps each instruction.
        The Customer confirms phone orders afterwards.

        Article 3. Margin and fees
        The Customer keeps enough margin and pays the fees. If margin is short, positions may be closed.""",
    ),
    Agreement.Kind.PRIVACY: (
        """VĂN BẢN MẪU của môi trường thử nghiệm, không có giá trị pháp lý.

        Điều 1. Dữ liệu và mục đích
        Công ty dùng giấy tờ tùy thân, thông tin ngân hàng và lịch sử giao dịch để mở và quản lý tài khoản.
        Đây là dữ liệu cá nhân nhạy cảm.

        Điều 2. Quyền của Khách hàng
        Khách hàng có thể yêu cầu xem, sửa, xóa dữ liệu hoặc rút lại sự đồng ý trong mục Hồ sơ.""",
        """A SAMPLE for the sandbox, with no legal force.

        Article 1. The data and its purpose
        The Company uses identity documents, bank details and trading history to open and run the account.
        These are sensitive personal data.

        Article 2. The Customer's rights
        Under Documents, the Customer may ask to see, correct or erase the data, or withdraw consent.""",
    ),
}


@transaction.atomic
def publish_samples(*, signer: Account, by: User) -> None:
    """One customer has signed on paper, and the others are asked. Nothing is done if any text exists."""
    if Agreement.objects.exists():
        return
    for kind, (text_vi, text_en) in _TEXTS.items():
        draft = services.draft(kind=kind, text_vi=text_vi, text_en=text_en, by=by)
        services.publish(agreement_id=draft.id, by=by)
        services.record_paper(
            account_id=signer.id,
            agreement_id=draft.id,
            language="vi",
            signed_on=privacy.today(),
            reference="Tủ hồ sơ mẫu",
            by=by,
        )
    privacy.receive(kind=DataRequest.Kind.ACCESS, contact="Phạm Văn Hỏi, hoi@example.invalid", by=by)
