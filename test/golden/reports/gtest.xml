<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="AllTests" tests="12" failures="4" disabled="1" errors="0" timestamp="2025-03-04T05:06:07.000Z" time="0.350">
  <properties>
    <property name="build" value="1207"/>
  </properties>
  <testsuite name="test/broken.test.ts" tests="1" failures="1" disabled="0" errors="0" skipped="0" timestamp="2025-03-04T05:06:07.199Z" time="0.000">
    <testcase name="(file)" file="test/broken.test.ts" status="run" result="completed" timestamp="2025-03-04T05:06:07.199Z" classname="test/broken.test.ts" time="0.000">
      <failure message="test/broken.test.ts:1&#10;Cannot find module './gone.ts'" type="">test/broken.test.ts:1
Cannot find module './gone.ts'</failure>
    </testcase>
  </testsuite>
  <testsuite name="Cart" tests="8" failures="2" disabled="1" errors="0" skipped="2" timestamp="2025-03-04T05:06:07.030Z" time="0.290">
    <properties>
      <property name="owner" value="shop"/>
    </properties>
    <testcase name="Adds" file="test/cart.test.ts" line="4" status="run" result="completed" timestamp="2025-03-04T05:06:07.030Z" classname="Cart" time="0.002">
      <properties>
        <property name="ticket" value="CART-7"/>
      </properties>
    </testcase>
    <testcase name="Totals: tax-free items" file="test/cart.test.ts" line="9" status="run" result="completed" timestamp="2025-03-04T05:06:07.032Z" classname="Cart" time="0.004">
      <failure message="test/cart.test.ts:11&#10;Expected the values to be equal.&#10;  Actual: { net: 10, tax: 2 }&#10;Expected: { net: 10, tax: 0 }&#10;&#10;- expected  + actual&#10;  {&#10;    net: 10,&#10;-   tax: 0,&#10;+   tax: 2,&#10;  }" type="">test/cart.test.ts:11
Expected the values to be equal.
  Actual: { net: 10, tax: 2 }
Expected: { net: 10, tax: 0 }

- expected  + actual
  {
    net: 10,
-   tax: 0,
+   tax: 2,
  }</failure>
      <failure message="test/helpers.ts:3&#10;Expected &lt;receipt&gt; &amp; total to agree.&#10;Trace: line item 1 (test/helpers.ts:2:3)&#10;  at checkReceipt (test/helpers.ts:3:3)&#10;  at test/cart.test.ts:12:5" type="">test/helpers.ts:3
Expected &lt;receipt&gt; &amp; total to agree.
Trace: line item 1 (test/helpers.ts:2:3)
  at checkReceipt (test/helpers.ts:3:3)
  at test/cart.test.ts:12:5</failure>
    </testcase>
    <testcase name="Ships" file="test/cart.test.ts" line="14" status="run" result="skipped" timestamp="2025-03-04T05:06:07.036Z" classname="Cart" time="0.000">
      <skipped message="test/cart.test.ts:14&#10;no carrier">test/cart.test.ts:14
no carrier</skipped>
    </testcase>
    <testcase name="Refunds" file="test/cart.test.ts" line="19" status="run" result="skipped" timestamp="2025-03-04T05:06:07.036Z" classname="Cart" time="0.000">
      <skipped message="test/cart.test.ts:19&#10;todo">test/cart.test.ts:19
todo</skipped>
    </testcase>
    <testcase name="DISABLED_Old" file="test/cart.test.ts" line="24" status="notrun" result="suppressed" timestamp="2025-03-04T05:06:07.036Z" classname="Cart" time="0.000"/>
    <testcase name="Syncs" file="test/cart.test.ts" line="29" status="run" result="completed" timestamp="2025-03-04T05:06:07.036Z" classname="Cart" flaky="true" time="0.270">
      <flakyFailure message="test/cart.test.ts:30&#10;Error: connection reset&#10;(flaky: passed on attempt 2)" type="">test/cart.test.ts:30
Error: connection reset
(flaky: passed on attempt 2)</flakyFailure>
    </testcase>
    <testcase name="Saves" file="test/cart.test.ts" line="34" status="run" result="completed" timestamp="2025-03-04T05:06:07.306Z" classname="Cart" time="0.002">
      <failure message="src/store.ts:21&#10;Unhandled rejection: Error: disk is gone&#10;(After the test had ended)" type="">src/store.ts:21
Unhandled rejection: Error: disk is gone
(After the test had ended)</failure>
    </testcase>
    <testcase name="Adds" file="test/cart.test.ts" line="39" status="run" result="completed" timestamp="2025-03-04T05:06:07.308Z" classname="Cart" time="0.012"/>
  </testsuite>
  <testsuite name="Small/Prime" tests="2" failures="1" disabled="0" errors="0" skipped="0" timestamp="2025-03-04T05:06:07.100Z" time="0.004">
    <testcase name="Holds/0" value_param="2" file="test/prime.test.ts" line="4" status="run" result="completed" timestamp="2025-03-04T05:06:07.100Z" classname="Small/Prime" time="0.002"/>
    <testcase name="Holds/1" value_param="9" file="test/prime.test.ts" line="4" status="run" result="completed" timestamp="2025-03-04T05:06:07.102Z" classname="Small/Prime" time="0.002">
      <failure message="test/prime.test.ts:5&#10;Expected true, and got false." type="">test/prime.test.ts:5
Expected true, and got false.</failure>
    </testcase>
  </testsuite>
  <testsuite name="Reader/Pdf" tests="1" failures="0" disabled="0" errors="0" skipped="0" timestamp="2025-03-04T05:06:07.104Z" time="0.030">
    <testcase name="Opens" type_param="PdfReader" file="test/prime.test.ts" line="14" status="run" result="completed" timestamp="2025-03-04T05:06:07.104Z" classname="Reader/Pdf" time="0.030"/>
  </testsuite>
</testsuites>
