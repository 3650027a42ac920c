"""The part of protocol 2.230 that the portal uses. Only numbers and types travel, so the names are ours."""

from typing import Any

from trading.exchange.protobuf import message_classes

MAJOR, MINOR = 2, 230
FIRST_FAILURE = 100
"""Status codes below it are not failures."""

Message = Any

_CLASSES = message_classes(
    {
        "ClientMsg": """1 information InformationRequest[], 4 subscriptions MarketDataSubscription[],
            8 bar_requests TimeBarRequest[], 100 logon Logon, 102 logoff Logoff, 107 ping Ping,
            108 pong Pong""",
        "ServerMsg": """1 information InformationReport[], 8 statuses MarketDataSubscriptionStatus[],
            9 market_data RealTimeMarketData[], 13 bar_reports TimeBarReport[], 100 logon LogonResult,
            102 logged_off LoggedOff, 104 notices UserMessage[], 107 ping Ping, 108 pong Pong""",
        "Decimal": "1 significand sint64, 2 exponent sint32",
        "Timestamp": "1 seconds int64, 2 nanos int32",
        "Text": "2 text string",
        # The session
        "Logon": """1 user string, 2 password string, 5 app_id string, 6 version string!,
            7 drop_other_session bool, 8 collapsing uint32, 9 minor uint32, 10 major uint32""",
        "LogonResult": """1 code uint32!, 2 base_time string!, 4 text string, 5 redirect_url string,
            9 server_time sint64!""",
        "Ping": "1 token string, 2 ping_time sint64!",
        "Pong": "1 token string, 2 ping_time sint64!, 3 pong_time sint64!",
        "Logoff": "1 text string",
        "LoggedOff": "1 code uint32!, 2 text string, 3 redirect_url string",
        "UserMessage": "3 subject string, 4 text string",
        # Symbols and limits
        "InformationRequest": """1 id uint32!, 2 subscribe bool, 4 resolution SymbolResolutionRequest,
            29 limits ApiLimitRequest""",
        "InformationReport": """1 id uint32!, 2 is_complete bool, 3 code uint32!, 4 text string,
            6 resolution SymbolResolutionReport, 31 limits ApiLimitReport""",
        "SymbolResolutionRequest": "1 symbol string",
        "SymbolResolutionReport": "1 metadata ContractMetadata!, 2 deleted bool",
        "ContractMetadata": """1 contract_id uint32!, 2 symbol string!, 3 scale double!, 7 tick_size double!,
            8 currency string!, 9 tick_value double!, 20 delay_ms sint64, 34 month string, 58 deleted bool,
            59 end_of_day_delay sint64, 70 cqg_symbol string""",
        "ApiLimitRequest": "1 kinds uint32[]",
        "ApiLimitReport": "1 entries ApiLimitEntry[]",
        "ApiLimitEntry": "1 kind uint32, 2 code uint32, 3 value uint32, 4 period_seconds uint32",
        # Market data
        "MarketDataSubscription": """1 contract_id uint32!, 2 level uint32!, 3 past_days bool,
            5 past_quotes bool, 13 state bool, 14 request_id uint32""",
        "MarketDataSubscriptionStatus": """1 contract_id uint32!, 2 code uint32!, 3 level uint32!,
            15 request_id uint32, 18 details Text""",
        "RealTimeMarketData": """1 contract_id uint32!, 2 quotes Quote[], 3 is_snapshot bool,
            5 values MarketValues[], 7 corrections Quote[], 17 state MarketState, 18 trade_date sint64,
            19 scale double""",
        "Quote": "1 type uint32!, 2 time sint64, 3 price sint64!, 5 indicators uint32[], 11 volume Decimal",
        "MarketValues": """1 open sint64, 2 high sint64, 3 low sint64, 5 previous_settlement sint64,
            9 day_index sint32!, 12 settlement sint64, 13 cleared uint32[], 14 trade_date sint64!,
            19 last sint64, 21 volume Decimal, 28 traded_at Timestamp""",
        "MarketState": "1 trading TradingState, 2 specifics ExchangeSpecific[], 3 is_snapshot bool",
        "ExchangeSpecific": "1 tag string",
        "TradingState": "1 state uint32, 2 takes_orders bool, 3 takes_cancellations bool",
        # History
        "TimeBarRequest": "1 request_id uint32!, 2 parameters TimeBarParameters, 3 type uint32",
        "TimeBarParameters": "1 contract_id uint32!, 2 unit uint32!, 3 units uint32, 4 since sint64!",
        "TimeBarReport": """1 request_id uint32!, 2 code uint32!, 3 bars TimeBar[], 5 is_complete bool,
            7 truncated bool, 8 details Text""",
        "TimeBar": """1 time sint64!, 2 open sint64, 3 high sint64, 4 low sint64, 5 close sint64,
            7 trade_date sint64, 11 settlement sint64, 15 volume Decimal""",
    }
)
ClientMsg, ServerMsg = _CLASSES["ClientMsg"], _CLASSES["ServerMsg"]
