<?xml version='1.0' encoding='UTF-8'?>
<quiz>
  <question type="category">
    <category>
      <text>$course$/top/A harvested fishery/rest: equilibrium 1 x</text>
    </category>
  </question>
  <question type="numerical">
    <name>
      <text>rest: equilibrium 1 x (1)</text>
    </name>
    <questiontext format="html">
      <text>&lt;p&gt;Consider \(\frac{dx}{dt} = x (K - x) - h\) with \(K = 6\), \(h = 2\).&lt;/p&gt;&lt;p&gt;Find \(x\) at the equilibrium that is number 1 of 2 in increasing order of \(x\). Answer to within 0.5%.&lt;/p&gt;</text>
    </questiontext>
    <defaultgrade>1</defaultgrade>
    <answer fraction="100" format="moodle_auto_format">
      <text>0.35424869</text>
      <feedback format="html">
        <text />
      </feedback>
      <tolerance>0.00177</tolerance>
    </answer>
  </question>
  <question type="numerical">
    <name>
      <text>rest: equilibrium 1 x (2)</text>
    </name>
    <questiontext format="html">
      <text>&lt;p&gt;Consider \(\frac{dx}{dt} = x (K - x) - h\) with \(K = 5\), \(h = 5\).&lt;/p&gt;&lt;p&gt;Find \(x\) at the equilibrium that is number 1 of 2 in increasing order of \(x\). Answer to within 0.5%.&lt;/p&gt;</text>
    </questiontext>
    <defaultgrade>1</defaultgrade>
    <answer fraction="100" format="moodle_auto_format">
      <text>1.381966</text>
      <feedback format="html">
        <text />
      </feedback>
      <tolerance>0.00691</tolerance>
    </answer>
  </question>
  <question type="numerical">
    <name>
      <text>rest: equilibrium 1 x (3)</text>
    </name>
    <questiontext format="html">
      <text>&lt;p&gt;Consider \(\frac{dx}{dt} = x (K - x) - h\) with \(K = 6\), \(h = 3.5\).&lt;/p&gt;&lt;p&gt;Find \(x\) at the equilibrium that is number 1 of 2 in increasing order of \(x\). Answer to within 0.5%.&lt;/p&gt;</text>
    </questiontext>
    <defaultgrade>1</defaultgrade>
    <answer fraction="100" format="moodle_auto_format">
      <text>0.65479212</text>
      <feedback format="html">
        <text />
      </feedback>
      <tolerance>0.00327</tolerance>
    </answer>
  </question>
  <question type="category">
    <category>
      <text>$course$/top/A harvested fishery/rest: equilibrium 2 x</text>
    </category>
  </question>
  <question type="numerical">
    <name>
      <text>rest: equilibrium 2 x (1)</text>
    </name>
    <questiontext format="html">
      <text>&lt;p&gt;Consider \(\frac{dx}{dt} = x (K - x) - h\) with \(K = 6\), \(h = 2\).&lt;/p&gt;&lt;p&gt;Find \(x\) at the equilibrium that is number 2 of 2 in increasing order of \(x\). Answer to within 0.5%.&lt;/p&gt;</text>
    </questiontext>
    <defaultgrade>1</defaultgrade>
    <answer fraction="100" format="moodle_auto_format">
      <text>5.6457513</text>
      <feedback format="html">
        <text />
      </feedback>
      <tolerance>0.0282</tolerance>
    </answer>
  </question>
  <question type="numerical">
    <name>
      <text>rest: equilibrium 2 x (2)</text>
    </name>
    <questiontext format="html">
      <text>&lt;p&gt;Consider \(\frac{dx}{dt} = x (K - x) - h\) with \(K = 5\), \(h = 5\).&lt;/p&gt;&lt;p&gt;Find \(x\) at the equilibrium that is number 2 of 2 in increasing order of \(x\). Answer to within 0.5%.&lt;/p&gt;</text>
    </questiontext>
    <defaultgrade>1</defaultgrade>
    <answer fraction="100" format="moodle_auto_format">
      <text>3.618034</text>
      <feedback format="html">
        <text />
      </feedback>
      <tolerance>0.0181</tolerance>
    </answer>
  </question>
  <question type="numerical">
    <name>
      <text>rest: equilibrium 2 x (3)</text>
    </name>
    <questiontext format="html">
      <text>&lt;p&gt;Consider \(\frac{dx}{dt} = x (K - x) - h\) with \(K = 6\), \(h = 3.5\).&lt;/p&gt;&lt;p&gt;Find \(x\) at the equilibrium that is number 2 of 2 in increasing order of \(x\). Answer to within 0.5%.&lt;/p&gt;</text>
    </questiontext>
    <defaultgrade>1</defaultgrade>
    <answer fraction="100" format="moodle_auto_format">
      <text>5.3452079</text>
      <feedback format="html">
        <text />
      </feedback>
      <tolerance>0.0267</tolerance>
    </answer>
  </question>
  <question type="category">
    <category>
      <text>$course$/top/A harvested fishery/limit: bifurcation 1</text>
    </category>
  </question>
  <question type="numerical">
    <name>
      <text>limit: bifurcation 1 (1)</text>
    </name>
    <questiontext format="html">
      <text>&lt;p&gt;Consider \(\frac{dx}{dt} = x (K - x) - h\) with \(K = 6\).&lt;/p&gt;&lt;p&gt;Find the value of \(h\) between \(0\) and \(12\) at which a bifurcation occurs. Answer to within 0.5%.&lt;/p&gt;</text>
    </questiontext>
    <defaultgrade>1</defaultgrade>
    <answer fraction="100" format="moodle_auto_format">
      <text>9</text>
      <feedback format="html">
        <text />
      </feedback>
      <tolerance>0.045</tolerance>
    </answer>
  </question>
  <question type="numerical">
    <name>
      <text>limit: bifurcation 1 (2)</text>
    </name>
    <questiontext format="html">
      <text>&lt;p&gt;Consider \(\frac{dx}{dt} = x (K - x) - h\) with \(K = 5\).&lt;/p&gt;&lt;p&gt;Find the value of \(h\) between \(0\) and \(12\) at which a bifurcation occurs. Answer to within 0.5%.&lt;/p&gt;</text>
    </questiontext>
    <defaultgrade>1</defaultgrade>
    <answer fraction="100" format="moodle_auto_format">
      <text>6.25</text>
      <feedback format="html">
        <text />
      </feedback>
      <tolerance>0.0312</tolerance>
    </answer>
  </question>
</quiz>
