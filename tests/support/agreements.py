"""The member's texts, for tests."""

from accounts.agreements import services


def publish(world, kind="contract", text_vi="Điều 1. Phạm vi\nKhách hàng ủy thác <b>giao dịch</b>.", **more):
    draft = services.draft(kind=kind, text_vi=text_vi, by=world.staff, **more)
    return services.publish(agreement_id=draft.id, by=world.staff)
