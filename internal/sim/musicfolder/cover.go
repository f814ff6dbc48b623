package musicfolder

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
)

// drawCover draws rings, whose colours and centre depend on a number.
func drawCover(number int) []byte {
	const size, ringWidth, shades = 240, 26, 12
	var palette color.Palette
	for shade := range shades {
		hue, light := 1.1*float64(number)+0.13*float64(shade), 215-13*float64(shade)
		channel := func(turn float64) uint8 { return uint8(light * (0.8 + 0.35*math.Cos(hue+2*math.Pi*turn))) }
		palette = append(palette, color.RGBA{channel(0), channel(1.0 / 3), channel(2.0 / 3), 255})
	}
	picture := image.NewPaletted(image.Rect(0, 0, size, size), palette)
	centreX, centreY := 40+number*67%160, 50+number*41%140
	for i := range picture.Pix {
		distance := math.Hypot(float64(i%size-centreX), float64(i/size-centreY))
		picture.Pix[i] = uint8(min(shades-1, distance/ringWidth))
	}
	var file bytes.Buffer
	_ = png.Encode(&file, picture) // a buffer takes any picture
	return file.Bytes()
}
