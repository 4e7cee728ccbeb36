<?xml version="1.0" encoding="UTF-8"?>
<opsa-mef>
  <define-fault-tree name="Cooling">
    <define-gate name="NoCooling">
      <label>Kühlung fällt aus</label>
      <or>
        <event name="Power"/>
        <atleast min="2">
          <basic-event name="PumpA"/>
          <event name="PumpB" type="basic-event"/>
          <event name="PumpC"/>
        </atleast>
        <and>
          <house-event name="Maintenance"/>
          <event name="Valve"/>
        </and>
      </or>
    </define-gate>
    <define-gate name="NoAlarm">
      <and>
        <event name="Power"/>
        <event name="Valve"/>
      </and>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-parameter name="pump"><float value="0.02"/></define-parameter>
    <define-house-event name="Maintenance"><constant value="true"/></define-house-event>
    <define-basic-event name="Power"><float value="1e-3"/></define-basic-event>
    <define-basic-event name="PumpA"><parameter name="pump"/></define-basic-event>
    <define-basic-event name="PumpB"><parameter name="pump"/></define-basic-event>
    <define-basic-event name="PumpC"><mul><int value="2"/><parameter name="pump"/></mul></define-basic-event>
    <define-basic-event name="Valve"><float value="0.005"/></define-basic-event>
  </model-data>
</opsa-mef>
