// ../../tmp/iconweld app saTdmC/Icon.ts
import { defineComponent as _defineComponent } from 'vue';
import {
  toDisplayString as _toDisplayString,
  normalizeClass as _normalizeClass,
  openBlock as _openBlock,
  createElementBlock as _createElementBlock,
} from 'vue';
import { computed } from 'vue';
var _hoisted_1 = ['role', 'aria-label', 'aria-hidden'];
function iconMarkup(name, style) {
  return { classes: `si ${style ? `si-${style} ` : ''}si-${name}`, text: '' };
}
var Icon_default = /* @__PURE__ */ _defineComponent({
  props: {
    name: { type: String, required: true },
    variant: { type: null, required: false },
    label: { type: String, required: false },
  },
  setup(__props) {
    const props = __props;
    const markup = computed(() => iconMarkup(props.name, props.variant));
    return (_ctx, _cache) => {
      return (
        _openBlock(),
        _createElementBlock(
          'i',
          {
            class: _normalizeClass(markup.value.classes),
            role: __props.label ? 'img' : void 0,
            'aria-label': __props.label,
            'aria-hidden': __props.label ? void 0 : 'true',
          },
          _toDisplayString(markup.value.text),
          11,
          _hoisted_1,
        )
      );
    };
  },
});

// <stdin>
import { h } from 'vue';
import { renderToString } from 'vue/server-renderer';
for (const props of [
  { name: 'clock', variant: 'regular', class: 'big' },
  { name: '500px', label: 'Photos' },
])
  console.log(await renderToString(h(Icon_default, props)));
