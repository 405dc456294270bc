<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="tmock" tests="12" failures="4" errors="0" time="0.350">
  <testsuite name="test/broken.test.ts" tests="1" failures="1" errors="0" skipped="0" time="0.000" timestamp="2025-03-04T05:06:07.199Z" file="test/broken.test.ts">
    <properties>
      <property name="build" value="1207"/>
    </properties>
    <testcase classname="test/broken.test.ts" name="(file)" time="0.000">
      <failure message="Cannot find module './gone.ts'">Cannot find module './gone.ts'

test/broken.test.ts:1:1

Rerun: npx tmock run test/broken.test.ts
</failure>
    </testcase>
    <system-out>reading settings
</system-out>
  </testsuite>
  <testsuite name="Cart" tests="8" failures="2" errors="0" skipped="3" time="0.290" timestamp="2025-03-04T05:06:07.030Z" file="test/cart.test.ts">
    <properties>
      <property name="build" value="1207"/>
      <property name="owner" value="shop"/>
      <property name="Adds.ticket" value="CART-7"/>
    </properties>
    <testcase classname="Cart" name="Adds" time="0.002">
      <system-out>cart has 1 item
</system-out>
    </testcase>
    <testcase classname="Cart" name="Totals: tax-free items" time="0.004">
      <failure message="Expected the values to be equal.">Failure 1.
Expected the values to be equal.
  Actual: { net: 10, tax: 2 }
Expected: { net: 10, tax: 0 }

- expected  + actual
  {
    net: 10,
-   tax: 0,
+   tax: 2,
  }

test/cart.test.ts:11:5
   9 |   test('Totals: tax-free items', () =&gt; {
  10 |     const totals = cartOf(book).totals();
&gt; 11 |     expectEq(totals, { net: 10, tax: 0 });
     |     ^
  12 |     checkReceipt(totals);

Failure 2.
Expected &lt;receipt&gt; &amp; total to agree.
Trace: line item 1 (test/helpers.ts:2:3)

test/helpers.ts:3:3
at checkReceipt (test/helpers.ts:3:3)
at test/cart.test.ts:12:5

Rerun: npx tmock run test/cart.test.ts --filter 'Cart.Totals\: tax\-free items'
</failure>
      <system-out>rate is 0.2
</system-out>
      <system-err>no region set
</system-err>
    </testcase>
    <testcase classname="Cart" name="Ships" time="0.000">
      <skipped message="no carrier"/>
    </testcase>
    <testcase classname="Cart" name="Refunds" time="0.000">
      <skipped message="todo"/>
    </testcase>
    <testcase classname="Cart" name="DISABLED_Old" time="0.000">
      <skipped message="disabled"/>
    </testcase>
    <testcase classname="Cart" name="Syncs" time="0.270">
      <flakyFailure message="Error: connection reset" type="failure">
        <stackTrace>Error: connection reset

test/cart.test.ts:30:11
</stackTrace>
      </flakyFailure>
    </testcase>
    <testcase classname="Cart" name="Saves" time="0.002">
      <failure message="Unhandled rejection: Error: disk is gone">After the test had ended:
Unhandled rejection: Error: disk is gone

src/store.ts:21:13

Rerun: npx tmock run test/cart.test.ts --filter Cart.Saves
</failure>
    </testcase>
    <testcase classname="Cart" name="Adds (2)" time="0.012">
      <system-err>Warning: Uninteresting call: log.write("added")
  at src/cart.ts:8:9
</system-err>
    </testcase>
    <system-out>connecting
</system-out>
  </testsuite>
  <testsuite name="Small/Prime" tests="2" failures="1" errors="0" skipped="0" time="0.004" timestamp="2025-03-04T05:06:07.100Z" file="test/prime.test.ts">
    <properties>
      <property name="build" value="1207"/>
      <property name="Holds/0.value_param" value="2"/>
      <property name="Holds/1.value_param" value="9"/>
    </properties>
    <testcase classname="Small/Prime" name="Holds/0" time="0.002"/>
    <testcase classname="Small/Prime" name="Holds/1" time="0.002">
      <failure message="Expected true, and got false.">Parameter: 9

Expected true, and got false.

test/prime.test.ts:5:3

Rerun: npx tmock run test/prime.test.ts --filter Small/Prime.Holds/1
</failure>
    </testcase>
  </testsuite>
  <testsuite name="Reader/Pdf" tests="1" failures="0" errors="0" skipped="0" time="0.030" timestamp="2025-03-04T05:06:07.104Z" file="test/prime.test.ts">
    <properties>
      <property name="build" value="1207"/>
      <property name="Opens.type_param" value="PdfReader"/>
    </properties>
    <testcase classname="Reader/Pdf" name="Opens" time="0.030"/>
  </testsuite>
</testsuites>
