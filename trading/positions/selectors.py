from django.db import connection

# One index look-up for each contract, where DISTINCT would read every position.
_HELD = """
    WITH RECURSIVE held AS (
        SELECT min(contract) AS contract FROM positions_position
        UNION ALL
        SELECT (SELECT min(contract) FROM positions_position WHERE contract > held.contract)
        FROM held WHERE contract IS NOT NULL
    ) SELECT contract FROM held WHERE contract IS NOT NULL
"""


def held_contracts() -> list[str]:
    with connection.cursor() as cursor:
        cursor.execute(_HELD)
        return [contract for (contract,) in cursor.fetchall()]
