package benchmarks

import (
	"math"

	"github.com/paretogrid/paretogrid/engine/numeric"
)

// frontalCrash is from Liao, Li, Yang, Zhang and Li (2008). The variables are the thicknesses of five members of a car.
func frontalCrash() model {
	return model{
		re: "re34", summary: "a car in a frontal crash", objectives: []string{"weight", "acceleration", "intrusion"},
		bounds: bounds{{1, 3}, {1, 3}, {1, 3}, {1, 3}, {1, 3}},
		evaluate: func(f, _, x []float64) {
			x1, x2, x3, x4, x5 := x[0], x[1], x[2], x[3], x[4]
			f[0] = sum(1640.2823, 2.3573285*x1, 2.3220035*x2, 4.5688768*x3, 7.7213633*x4, 4.4559504*x5)
			f[1] = sum(6.5856, 1.15*x1, -1.0427*x2, 0.9738*x3, 0.8364*x4, -0.1106*x1*x1, -0.3437*x3*x3, 0.1764*x4*x4,
				-0.3695*x1*x4, 0.0861*x1*x5, 0.3628*x2*x4)
			f[2] = sum(-0.0551, 0.0181*x1, 0.1024*x2, 0.0421*x3, -0.0241*x2*x2, 0.0109*x4*x4,
				-0.0073*x1*x2, 0.024*x2*x3, -0.0118*x2*x4, -0.0204*x3*x4, -0.008*x3*x5)
		},
	}
}

// sideImpact is from Gu and others (2001), in the form of Jain and Deb (2014). The variables are the thicknesses of seven members of a car.
func sideImpact() model {
	return model{
		re: "re41", cre: "cre31", summary: "a car in a side impact", objectives: []string{"weight", "pubic_force", "pillar_velocity"}, constraints: 10,
		bounds: bounds{{0.5, 1.5}, {0.45, 1.35}, {0.5, 1.5}, {0.5, 1.5}, {0.875, 2.625}, {0.4, 1.2}, {0.4, 1.2}},
		evaluate: func(f, g, x []float64) {
			x1, x2, x3, x4, x5, x6, x7 := x[0], x[1], x[2], x[3], x[4], x[5], x[6]
			pillar, door := sum(10.58, -0.674*x1*x2, -0.67275*x2), sum(16.45, -0.489*x3*x7, -0.843*x5*x6)
			f[0] = sum(1.98, 4.9*x1, 6.67*x2, 6.98*x3, 4.01*x4, 1.78*x5, 1e-5*x6, 2.73*x7)
			f[1] = sum(4.72, -0.5*x4, -0.19*x2*x3)
			f[2] = (pillar + door) / 2
			g[0] = sum(0.16, -0.0092928*x3, -0.3717*x2*x4)
			g[1] = sum(-0.059, -0.06486*x1, 0.0154464*x6, -0.0159*x1*x2, -0.019*x2*x7, 0.0144*x3*x5)
			g[2] = sum(-0.106, -0.0587118*x1, 0.030408*x3, 0.00817*x5, -0.018*x2*x2, 0.03099*x2*x6, -0.018*x2*x7, -0.00364*x5*x6)
			g[3] = sum(0.42, -0.61*x2, -0.031296*x3, -0.031872*x7, 0.227*x2*x2)
			g[4] = sum(-3.02, 3.818*x3, 1.27296*x6, -2.68065*x7, -4.2*x1*x2)
			g[5] = sum(3.31728, -3.795*x2, 2.95*x3, -3.4431*x7, -5.057*x1*x2)
			g[6] = sum(14.36, -4.4505*x1, -9.9*x2)
			g[7], g[8], g[9] = f[1]-4, pillar-9.9, door-15.7
		},
	}
}

// cargoShip is from Parsons and Scott (2004).
func cargoShip() model {
	return model{
		re: "re42", cre: "cre32", summary: "a cargo ship", objectives: []string{"transport_cost", "light_weight", "minus_annual_cargo"}, constraints: 9,
		bounds:   bounds{{150, 274.32}, {20, 32.31}, {13, 25}, {10, 11.71}, {14, 18}, {0.63, 0.75}},
		evaluate: evaluateShip,
	}
}

func evaluateShip(f, g, x []float64) {
	pow := numeric.Pow
	length, beam, depth, draught, knots, block := x[0], x[1], x[2], x[3], x[4], x[5]
	displacement := float64(1.025 * length * beam * draught * block)
	froude := 0.5144 * knots / math.Sqrt(9.8065*length)
	admiralty := sum(4977.06*block*block, -8105.61*block, 4456.51, froude*sum(-10847.2*block*block, 12817*block, -6960.32))
	power := pow(displacement, 2./3) * cube(knots) / admiralty
	steel := float64(0.034 * pow(length, 1.7) * pow(beam, 0.7) * pow(depth, 0.4) * math.Sqrt(block))
	outfit := float64(pow(length, 0.8) * pow(beam, 0.6) * pow(depth, 0.3) * pow(block, 0.1))
	light := sum(steel, outfit, 0.17*pow(power, 0.9))
	deadweight := displacement - light
	// The authors multiply by the speed where they should divide, so the fuel outweighs the ship and the cargo is negative.
	days, dailyFuel := 5000*knots/24, sum(0.00456*power, 0.2)
	cargo := sum(deadweight, -dailyFuel*(days+5), -2*math.Sqrt(deadweight))
	trips := 350 / (days + cargo/4000 + 1)
	cost := sum(0.26*sum(2000*pow(steel, 0.85), 3500*outfit, 2400*pow(power, 0.8)), 40000*pow(deadweight, 0.3),
		trips*sum(105*dailyFuel*days, 6.3*pow(deadweight, 0.8)))
	f[0], f[1], f[2] = cost/(cargo*trips), light, -cargo*trips
	g[0], g[1], g[2] = 6-length/beam, length/depth-15, length/draught-19
	g[3] = sum(draught, -0.45*pow(deadweight, 0.31))
	g[4] = sum(draught, -0.7*depth, -0.7)
	g[5], g[6], g[7] = deadweight-500000, 3000-deadweight, froude-0.32
	g[8] = sum(1, 0.07*beam, 0.52*depth, -0.53*draught, -sum(0.085*block, -0.002)*beam*beam/(draught*block))
}

// stormDrainage is from Ray, Tai and Seow (2001), where it is called water resource planning.
func stormDrainage() model {
	return model{
		re: "re61", cre: "cre51", summary: "a storm drainage system", constraints: 7,
		objectives: []string{"drainage_cost", "storage_cost", "treatment_cost", "flood_damage", "flood_loss"},
		bounds:     bounds{{0.01, 0.45}, {0.01, 0.1}, {0.01, 0.1}},
		evaluate: func(f, g, x []float64) {
			storage, treatment, overflow := x[0], x[1], x[2]
			capacity := storage * treatment
			f[0] = sum(106780.37*(treatment+overflow), 61704.67)
			f[1] = 3000 * storage
			f[2] = 305700 * 2289 * treatment / numeric.Pow(137.34, 0.65)
			f[3] = 572250 * numeric.Exp(sum(2.74, -39.75*treatment, 9.9*overflow))
			f[4] = 25 * sum(1.39/capacity, 4940*overflow, -80)
			g[0] = sum(0.00139/capacity, 4.94*overflow, -1.08)
			g[1] = sum(0.000306/capacity, 1.082*overflow, -1.0986)
			g[2] = sum(12.307/capacity, 49408.24*overflow, -45948.98)
			g[3] = sum(2.098/capacity, 8046.33*overflow, -16696.71)
			g[4] = sum(2.138/capacity, 7883.39*overflow, -10705.04)
			g[5] = sum(0.417*capacity, 1721.26*overflow, -2136.54) // The authors multiply here alone.
			g[6] = sum(0.164/capacity, 631.13*overflow, -604.48)
		},
	}
}
