<!-- Only what QuickFIX needs to parse what we receive: the message types, and the repeating groups.
     Every other field passes through as text, and is checked where it is read. -->
<fix type="FIX" major="4" minor="2">
  <header>
    <field name="BeginString" required="N"/>
    <field name="BodyLength" required="N"/>
    <field name="MsgType" required="N"/>
    <field name="MsgSeqNum" required="N"/>
    <field name="PossDupFlag" required="N"/>
    <field name="SenderCompID" required="N"/>
    <field name="SenderSubID" required="N"/>
    <field name="SendingTime" required="N"/>
    <field name="TargetCompID" required="N"/>
    <field name="TargetSubID" required="N"/>
    <field name="PossResend" required="N"/>
    <field name="OrigSendingTime" required="N"/>
  </header>
  <trailer>
    <field name="CheckSum" required="N"/>
  </trailer>
  <messages>
    <message name="Heartbeat" msgtype="0" msgcat="admin"/>
    <message name="TestRequest" msgtype="1" msgcat="admin"/>
    <message name="ResendRequest" msgtype="2" msgcat="admin"/>
    <message name="Reject" msgtype="3" msgcat="admin"/>
    <message name="SequenceReset" msgtype="4" msgcat="admin"/>
    <message name="Logout" msgtype="5" msgcat="admin"/>
    <message name="Logon" msgtype="A" msgcat="admin"/>
    <message name="ExecutionReport" msgtype="8" msgcat="app"/>
    <message name="OrderCancelReject" msgtype="9" msgcat="app"/>
    <message name="BusinessMessageReject" msgtype="j" msgcat="app"/>
    <message name="SecurityStatus" msgtype="f" msgcat="app"/>
    <message name="MarketDataRequestReject" msgtype="Y" msgcat="app"/>
    <message name="PositionReport" msgtype="UAP" msgcat="app"/>
    <message name="MarketDataSnapshotFullRefresh" msgtype="W" msgcat="app">
      <group name="NoMDEntries" required="N">
        <field name="MDEntryType" required="N"/>
        <field name="MDEntryPx" required="N"/>
        <field name="MDEntrySize" required="N"/>
        <field name="MDEntryDate" required="N"/>
        <field name="MDEntryTime" required="N"/>
        <field name="MDEntryPositionNo" required="N"/>
      </group>
    </message>
    <message name="RequestForPositionsAck" msgtype="UAO" msgcat="app">
      <group name="NoAccounts" required="N">
        <field name="Account" required="N"/>
      </group>
    </message>
  </messages>
  <fields>
    <field number="1" name="Account" type="STRING"/>
    <field number="8" name="BeginString" type="STRING"/>
    <field number="9" name="BodyLength" type="STRING"/>
    <field number="10" name="CheckSum" type="STRING"/>
    <field number="34" name="MsgSeqNum" type="STRING"/>
    <field number="35" name="MsgType" type="STRING"/>
    <field number="43" name="PossDupFlag" type="STRING"/>
    <field number="49" name="SenderCompID" type="STRING"/>
    <field number="50" name="SenderSubID" type="STRING"/>
    <field number="52" name="SendingTime" type="STRING"/>
    <field number="56" name="TargetCompID" type="STRING"/>
    <field number="57" name="TargetSubID" type="STRING"/>
    <field number="97" name="PossResend" type="STRING"/>
    <field number="122" name="OrigSendingTime" type="STRING"/>
    <field number="268" name="NoMDEntries" type="STRING"/>
    <field number="269" name="MDEntryType" type="STRING"/>
    <field number="270" name="MDEntryPx" type="STRING"/>
    <field number="271" name="MDEntrySize" type="STRING"/>
    <field number="272" name="MDEntryDate" type="STRING"/>
    <field number="273" name="MDEntryTime" type="STRING"/>
    <field number="290" name="MDEntryPositionNo" type="STRING"/>
    <field number="20058" name="NoAccounts" type="STRING"/>
  </fields>
</fix>
