<opsa-mef>
  <define-fault-tree name="tree">
    <define-gate name="shop"><basic-event name="database"/></define-gate>
    <define-basic-event name="database"><float value="0.01"/></define-basic-event>
  </define-fault-tree>
</opsa-mef>
