package benchmarks

import (
	"cmp"
	"math"
)

var wireDiameters = []float64{
	0.092, 0.105, 0.12, 0.135, 0.148, 0.162, 0.177, 0.192, 0.207, 0.225, 0.244, 0.263, 0.283, 0.307, 0.331, 0.362, 0.394, 0.4375, 0.5,
}

// coilSpring is from Lampinen and Zelinka (1999).
func coilSpring() model {
	return model{
		re: "re25", summary: "a coil spring", objectives: []string{"volume"}, constraints: 6,
		bounds: bounds{{1, 70}, {0.6, 3}, {0.09, 0.5}},
		evaluate: func(f, g, x []float64) {
			coils, diameter, wire := math.RoundToEven(x[0]), x[1], nearest(wireDiameters, x[2])
			index, stiffness := diameter/wire, 11.5e6*square(square(wire))/(8*coils*cube(diameter))
			f[0] = math.Pi * math.Pi / 4 * diameter * wire * wire * (coils + 2)
			g[0] = 8000*diameter*((index-0.25)/(index-1)+0.615/index)/(math.Pi*cube(wire)) - 189000
			g[1] = sum(1000/stiffness, 1.05*(coils+2)*wire, -14)
			g[2] = 3 - index
			g[3] = 300/stiffness - 6
			g[4] = 0 // The authors' terms cancel, but for rounding, which can make a design infeasible.
			g[5] = 700/stiffness - 1.25
		},
	}
}

// discBrake is from Ray and Liew (2002). The number of friction surfaces is not rounded.
func discBrake() model {
	return model{
		re: "re33", cre: "cre23", summary: "a disc brake", objectives: []string{"mass", "stopping_time"}, constraints: 4,
		bounds: bounds{{55, 80}, {75, 110}, {1000, 3000}, {11, 20}},
		evaluate: func(f, g, x []float64) {
			inner, outer, force, surfaces := x[0], x[1], x[2], x[3]
			// The authors' code divides by the area in both, and so by 0 where the radii are equal.
			area, arm := (outer-inner)*(outer+inner), sum(inner*inner, inner*outer, outer*outer)/(inner+outer)
			divisor := cmp.Or(area, 1e-12)
			f[0] = 4.9e-5 * area * (surfaces - 1)
			f[1] = 9.82e6 / (force * surfaces * arm)
			g[0] = 20 + inner - outer
			g[1] = force/(3.14*divisor) - 0.4
			g[2] = 2.22e-3*force*arm/divisor - 1
			g[3] = sum(900, -0.0266*force*surfaces*arm)
		},
	}
}

// speedReducer is from Farhang-Mehr and Azarm (2002): a gearbox with two shafts. The stress is the first's.
func speedReducer() model {
	return model{
		re: "re35", cre: "cre24", summary: "a speed reducer", objectives: []string{"volume", "stress"}, constraints: 11,
		bounds: bounds{{2.6, 3.6}, {0.7, 0.8}, {17, 28}, {7.3, 8.3}, {7.3, 8.3}, {2.9, 3.9}, {5, 5.5}},
		evaluate: func(f, g, x []float64) {
			face, module, teeth, span1, span2, shaft1, shaft2 := x[0], x[1], math.RoundToEven(x[2]), x[3], x[4], x[5], x[6]
			pinion := float64(module * teeth)
			f[0] = sum(0.7854*face*module*module*sum(10*teeth*teeth/3, 14.933*teeth, -43.0934), -1.508*face*(square(shaft1)+square(shaft2)),
				7.477*(cube(shaft1)+cube(shaft2)), 0.7854*sum(span1*shaft1*shaft1, span2*shaft2*shaft2))
			f[1] = 10 * math.Sqrt(square(745*span1/pinion)+1.69e7) / cube(shaft1)
			g[0] = 1/(face*module*pinion) - 1./27
			g[1] = 1/(face*pinion*pinion) - 1/397.5
			g[2] = cube(span1)/(pinion*square(square(shaft1))) - 1/1.93
			g[3] = cube(span2)/(pinion*square(square(shaft2))) - 1/1.93
			g[4] = pinion - 40
			g[5] = face/module - 12
			g[6] = 5 - face/module
			g[7] = sum(1.9, 1.5*shaft1, -span1)
			g[8] = sum(1.9, 1.1*shaft2, -span2)
			g[9] = f[1] - 1300
			g[10] = 10*math.Sqrt(square(745*span2/pinion)+1.575e8)/cube(shaft2) - 1100
		},
	}
}

// gearTrain is from Deb and Srinivasan (2005). The variables are the teeth of four gears.
func gearTrain() model {
	const wanted = 6.931
	return model{
		re: "re36", cre: "cre25", summary: "a gear train", objectives: []string{"ratio_error", "largest_gear"}, constraints: 1,
		bounds: bounds{{12, 60}, {12, 60}, {12, 60}, {12, 60}},
		evaluate: func(f, g, x []float64) {
			a, b, c, d := math.RoundToEven(x[0]), math.RoundToEven(x[1]), math.RoundToEven(x[2]), math.RoundToEven(x[3])
			// With one division, equal ratios have equal bits.
			f[0], f[1] = math.Abs(wanted-c*d/(a*b)), max(a, b, c, d)
			g[0] = f[0]/wanted - 0.5
		},
	}
}

// rocketInjector is from Vaidyanathan, Tucker, Papila and Shyy (2003), in the form of Goel and others (2007). The variables
// are the hydrogen's flow angle a, its area h, the oxygen's area o, and the thickness t of the oxidiser post's tip.
func rocketInjector() model {
	return model{
		re: "re37", summary: "a rocket injector", objectives: []string{"face_temperature", "combustion_length", "tip_temperature"},
		bounds: bounds{{0, 1}, {0, 1}, {0, 1}, {0, 1}},
		evaluate: func(f, _, x []float64) {
			a, h, o, t := x[0], x[1], x[2], x[3]
			f[0] = sum(0.692, 0.477*a, -0.687*h, -0.08*o, -0.065*t, -0.167*a*a, 0.0796*h*h, 0.0877*o*o, 0.0184*t*t,
				-0.0129*a*h, -0.0634*a*o, -0.0521*a*t, -0.0257*h*o, 0.00156*h*t, 0.00198*o*t)
			f[1] = sum(0.153, -0.322*a, 0.396*h, 0.424*o, 0.0226*t, 0.175*a*a, -0.0701*h*h, 0.015*o*o, 0.0192*t*t,
				0.0185*a*h, -0.251*a*o, 0.0134*a*t, 0.179*h*o, 0.0296*h*t, 0.0752*o*t)
			f[2] = sum(0.37, -0.205*a, 0.0307*h, 0.108*o, 1.019*t, -0.135*a*a, 0.0998*h*h, -0.226*o*o, -0.423*t*t,
				0.0141*a*h, 0.208*a*o, 0.353*a*t, -0.0301*h*o, -0.0497*o*t,
				0.202*a*a*h, -0.281*a*a*o, -0.342*a*h*h, -0.184*a*t*t, -0.245*h*h*o, 0.281*h*o*o, -0.281*a*h*o)
		},
	}
}
