<?xml version="1.0" encoding="UTF-8"?>
<xml>
 <Geometry type="TensorNurbs2" id="0">
  <Basis type="TensorNurbsBasis2">
   <Basis type="TensorBSplineBasis2">
    <Basis type="BSplineBasis" index="0">
     <KnotVector degree="1">0 0 1 1</KnotVector>
    </Basis>
    <Basis type="BSplineBasis" index="1">
     <KnotVector degree="2">0 0 0 1 1 1</KnotVector>
    </Basis>
   </Basis>
   <weights>1 1 0.7071067811865476 0.7071067811865476 1 1</weights>
  </Basis>
  <coefs geoDim="2">
0.7071067811865476 -0.7071067811865476
2 -2
1.4142135623730951 0
2 0
0.7071067811865476 0.7071067811865476
2 2
  </coefs>
 </Geometry>
 <Geometry type="TensorNurbs2" id="1">
  <Basis type="TensorNurbsBasis2">
   <Basis type="TensorBSplineBasis2">
    <Basis type="BSplineBasis" index="0">
     <KnotVector degree="1">0 0 1 1</KnotVector>
    </Basis>
    <Basis type="BSplineBasis" index="1">
     <KnotVector degree="2">0 0 0 1 1 1</KnotVector>
    </Basis>
   </Basis>
   <weights>1 1 0.7071067811865476 0.7071067811865476 1 1</weights>
  </Basis>
  <coefs geoDim="2">
0.7071067811865476 0.7071067811865476
2 2
0 1.4142135623730951
0 2
-0.7071067811865476 0.7071067811865476
-2 2
  </coefs>
 </Geometry>
 <Geometry type="TensorNurbs2" id="2">
  <Basis type="TensorNurbsBasis2">
   <Basis type="TensorBSplineBasis2">
    <Basis type="BSplineBasis" index="0">
     <KnotVector degree="1">0 0 1 1</KnotVector>
    </Basis>
    <Basis type="BSplineBasis" index="1">
     <KnotVector degree="2">0 0 0 1 1 1</KnotVector>
    </Basis>
   </Basis>
   <weights>1 1 0.7071067811865476 0.7071067811865476 1 1</weights>
  </Basis>
  <coefs geoDim="2">
-0.7071067811865476 0.7071067811865476
-2 2
-1.4142135623730951 0
-2 0
-0.7071067811865476 -0.7071067811865476
-2 -2
  </coefs>
 </Geometry>
 <Geometry type="TensorNurbs2" id="3">
  <Basis type="TensorNurbsBasis2">
   <Basis type="TensorBSplineBasis2">
    <Basis type="BSplineBasis" index="0">
     <KnotVector degree="1">0 0 1 1</KnotVector>
    </Basis>
    <Basis type="BSplineBasis" index="1">
     <KnotVector degree="2">0 0 0 1 1 1</KnotVector>
    </Basis>
   </Basis>
   <weights>1 1 0.7071067811865476 0.7071067811865476 1 1</weights>
  </Basis>
  <coefs geoDim="2">
-0.7071067811865476 -0.7071067811865476
-2 -2
0 -1.4142135623730951
0 -2
0.7071067811865476 -0.7071067811865476
2 -2
  </coefs>
 </Geometry>
 <MultiPatch parDim="2" id="4">
  <patches type="id_range">0 3</patches>
  <interfaces>
0 3 3 4 0 1 1 1
0 4 1 3 0 1 1 1
1 4 2 3 0 1 1 1
2 4 3 3 0 1 1 1
  </interfaces>
  <boundary name="hole">0 1
1 1
2 1
3 1</boundary>
  <boundary name="right">0 2</boundary>
  <boundary name="top">1 2</boundary>
  <boundary name="left">2 2</boundary>
  <boundary name="bottom">3 2</boundary>
 </MultiPatch>
</xml>
