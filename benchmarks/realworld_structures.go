package benchmarks

import "math"

// fourBarTruss is from Cheng and Li (1999). The variables size the bars.
func fourBarTruss() model {
	return model{
		re: "re21", summary: "a four-bar truss", objectives: []string{"volume", "displacement"},
		bounds: bounds{{1, 3}, {math.Sqrt2, 3}, {math.Sqrt2, 3}, {1, 3}},
		evaluate: func(f, _, x []float64) {
			f[0] = 200 * sum(2*x[0], math.Sqrt2*x[1], math.Sqrt(x[2]), x[3])
			f[1] = 0.01 * (2/x[0] + 2*math.Sqrt2/x[1] - 2*math.Sqrt2/x[2] + 2/x[3])
		},
	}
}

// steelAreas has 10 where 3.1 was meant, as the authors' code has.
var steelAreas = []float64{
	0.2, 0.31, 0.4, 0.44, 0.6, 0.62, 0.79, 0.8, 0.88, 0.93, 1, 1.2, 1.24, 1.32, 1.4, 1.55, 1.58, 1.6, 1.76, 1.8, 1.86, 2, 2.17, 2.2, 2.37, 2.4,
	2.48, 2.6, 2.64, 2.79, 2.8, 3, 3.08, 10, 3.16, 3.41, 3.52, 3.6, 3.72, 3.95, 3.96, 4, 4.03, 4.2, 4.34, 4.4, 4.65, 4.74, 4.8, 4.84, 5, 5.28,
	5.4, 5.53, 5.72, 6, 6.16, 6.32, 6.6, 7.11, 7.2, 7.8, 7.9, 8, 8.4, 8.69, 9, 9.48, 10.27, 11, 11.06, 11.85, 12, 13, 14, 15,
}

// concreteBeam is from Amir and Hasegawa (1989).
func concreteBeam() model {
	return model{
		re: "re22", summary: "a reinforced concrete beam", objectives: []string{"cost"}, constraints: 2,
		bounds: bounds{{0.2, 15}, {0, 20}, {0, 40}},
		evaluate: func(f, g, x []float64) {
			steel, width, depth := nearest(steelAreas, x[0]), x[1], x[2]
			divisor := max(width, 1e-9) // The authors' code divides by 0 at the bound.
			f[0] = sum(29.4*steel, 0.6*width*depth)
			g[0] = sum(180, 7.735*steel*steel/divisor, -steel*depth)
			g[1] = depth/divisor - 4
		},
	}
}

// pressureVessel is from Kannan and Kramer (1994). Its plates come in sixteenths of an inch.
func pressureVessel() model {
	return model{
		re: "re23", summary: "a pressure vessel", objectives: []string{"cost"}, constraints: 3,
		bounds: bounds{{1, 100}, {1, 100}, {10, 200}, {10, 240}},
		evaluate: func(f, g, x []float64) {
			shell, head, radius, length := math.RoundToEven(x[0])/16, math.RoundToEven(x[1])/16, x[2], x[3]
			f[0] = sum(0.6224*shell*radius*length, 1.7781*head*radius*radius, 3.1661*shell*shell*length, 19.84*shell*shell*radius)
			g[0] = sum(0.0193*radius, -shell)
			g[1] = sum(0.00954*radius, -head)
			g[2] = sum(1296000, -math.Pi*radius*radius*length, -4*math.Pi/3*cube(radius))
		},
	}
}

// hatchCover is from Amir and Hasegawa (1989). Its limits are on bending, shear, deflection and buckling.
func hatchCover() model {
	return model{
		re: "re24", summary: "a hatch cover", objectives: []string{"weight"}, constraints: 4,
		bounds: bounds{{0.5, 4}, {0.5, 50}},
		evaluate: func(f, g, x []float64) {
			flange, height := x[0], x[1]
			stress := 4500 / (flange * height)
			f[0] = sum(flange, 120*height)
			g[0] = stress/700 - 1
			g[1] = 4/height - 1
			g[2] = 562000/(1050000*flange*height*height) - 1
			g[3] = stress/(7000*flange*flange) - 1
		},
	}
}

// twoBarTruss is from Coello and Pulido (2005). The first two variables size the bars.
func twoBarTruss() model {
	return model{
		re: "re31", cre: "cre21", summary: "a two-bar truss", objectives: []string{"weight", "displacement"}, constraints: 3,
		bounds: bounds{{1e-5, 100}, {1e-5, 100}, {1, 3}},
		evaluate: func(f, g, x []float64) {
			height := x[2]
			long, short := math.Sqrt(16+square(height)), math.Sqrt(1+square(height))
			f[0] = sum(long*x[0], short*x[1])
			f[1] = 20 * long / (x[0] * height)
			g[0] = f[0] - 0.1
			g[1] = f[1] - 1e5
			g[2] = 80*short/(x[1]*height) - 1e5
		},
	}
}

// weldedBeam is from Ray and Liew (2002). Its limits are on shear, bending, the weld's size and buckling.
func weldedBeam() model {
	return model{
		re: "re32", cre: "cre22", summary: "a welded beam", objectives: []string{"cost", "deflection"}, constraints: 4,
		bounds: bounds{{0.125, 5}, {0.1, 10}, {0.1, 10}, {0.125, 5}},
		evaluate: func(f, g, x []float64) {
			weld, length, height, thickness := x[0], x[1], x[2], x[3]
			offset := square((weld + height) / 2)
			radius := math.Sqrt(square(length/2) + offset)
			inertia := 2 * math.Sqrt2 * weld * length * (square(length)/12 + offset)
			shear, twist := 6000/(math.Sqrt2*weld*length), 6000*sum(14, length/2)*radius/inertia
			f[0] = sum(1.10471*weld*weld*length, 0.04811*height*thickness*(14+length))
			f[1] = 2.1952 / (cube(height) * thickness)
			g[0] = math.Sqrt(sum(shear*shear, shear*twist*length/radius, twist*twist)) - 13600
			g[1] = 504000/(height*height*thickness) - 30000
			g[2] = weld - thickness
			g[3] = 6000 - 4.013*30e6*height*cube(thickness)*(1-math.Sqrt(0.625)*height/28)/1176
		},
	}
}
